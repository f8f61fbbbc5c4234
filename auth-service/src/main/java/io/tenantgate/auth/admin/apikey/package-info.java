/** Administering API keys. */
@NullMarked
package io.tenantgate.auth.admin.apikey;

import org.jspecify.annotations.NullMarked;
