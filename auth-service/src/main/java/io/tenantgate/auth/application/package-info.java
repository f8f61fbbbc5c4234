/** Applications that sign people in through us, and what OIDC and CAS have in common. */
@NullMarked
package io.tenantgate.auth.application;

import org.jspecify.annotations.NullMarked;
