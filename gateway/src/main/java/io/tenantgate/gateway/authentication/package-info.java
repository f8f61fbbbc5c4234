/** Who is calling: by session cookie, by remember-me, or by a credential on the request. */
@NullMarked
package io.tenantgate.gateway.authentication;

import org.jspecify.annotations.NullMarked;
