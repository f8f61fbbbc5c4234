/** What every subject needs: settings, stores, secrets, the web layer and the audit log. */
@NullMarked
package io.tenantgate.auth.foundation;

import org.jspecify.annotations.NullMarked;
