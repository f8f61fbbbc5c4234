/** Single sign-on clients, and what OIDC and CAS have in common. */
@NullMarked
package io.tenantgate.auth.sso.client;

import org.jspecify.annotations.NullMarked;
