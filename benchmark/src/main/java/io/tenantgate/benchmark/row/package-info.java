/** The measurements, and the table that they make. */
@NullMarked
package io.tenantgate.benchmark.row;

import org.jspecify.annotations.NullMarked;
