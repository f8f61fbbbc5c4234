/** Users and API keys in MySQL, and their passwords. */
@NullMarked
package io.tenantgate.auth.user;

import org.jspecify.annotations.NullMarked;
