/** Reading and exporting the audit log. */
@NullMarked
package io.tenantgate.auth.admin.audit;

import org.jspecify.annotations.NullMarked;
