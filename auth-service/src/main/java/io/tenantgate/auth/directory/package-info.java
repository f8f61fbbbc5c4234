/** Tenants and their users, with their credentials and mail. */
@NullMarked
package io.tenantgate.auth.directory;

import org.jspecify.annotations.NullMarked;
