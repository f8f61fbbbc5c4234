/** The Spring Security filter chain and its parts. */
@NullMarked
package io.tenantgate.auth.signin.filter;

import org.jspecify.annotations.NullMarked;
