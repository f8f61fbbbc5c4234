/** Sends requests, checks their answers and times them. */
@NullMarked
package io.tenantgate.benchmark.load;

import org.jspecify.annotations.NullMarked;
