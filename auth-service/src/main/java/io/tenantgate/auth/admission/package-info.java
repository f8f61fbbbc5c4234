/** The one way in: every sign-in method ends in {@link io.tenantgate.auth.admission.Admission}. */
@NullMarked
package io.tenantgate.auth.admission;

import org.jspecify.annotations.NullMarked;
