/** The one error catalogue, and how an error is shown to programs and to people. */
@NullMarked
package io.tenantgate.common.problem;

import org.jspecify.annotations.NullMarked;
