/** OpenID Connect on Spring Security's authorization server, with one issuer for each tenant. */
@NullMarked
package io.tenantgate.auth.sso.oidc;

import org.jspecify.annotations.NullMarked;
