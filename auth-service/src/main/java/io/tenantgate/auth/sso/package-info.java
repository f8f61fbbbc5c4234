/** Single sign-on: Tenantgate as OpenID provider and CAS server for a tenant's clients. */
@NullMarked
package io.tenantgate.auth.sso;

import org.jspecify.annotations.NullMarked;
