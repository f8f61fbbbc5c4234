/** The Spring Security filter chain and its parts. */
@NullMarked
package io.tenantgate.auth.security;

import org.jspecify.annotations.NullMarked;
