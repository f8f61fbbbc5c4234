/**
 * Session creation: every sign-in method ends in {@link
 * io.tenantgate.auth.session.admission.Admission}.
 */
@NullMarked
package io.tenantgate.auth.session.admission;

import org.jspecify.annotations.NullMarked;
