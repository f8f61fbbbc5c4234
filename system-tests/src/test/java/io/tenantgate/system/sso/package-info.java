/** Single sign-on in both directions. */
@NullMarked
package io.tenantgate.system.sso;

import org.jspecify.annotations.NullMarked;
