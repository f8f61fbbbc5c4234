/** Users and API keys in MySQL, and their passwords. */
@NullMarked
package io.tenantgate.auth.directory.user;

import org.jspecify.annotations.NullMarked;
