/** Administering users and their credentials. */
@NullMarked
package io.tenantgate.auth.admin.user;

import org.jspecify.annotations.NullMarked;
