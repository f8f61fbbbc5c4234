/** The command behind {@code benchmark/run}. docs/performance.md gives the method. */
@NullMarked
package io.tenantgate.benchmark;

import org.jspecify.annotations.NullMarked;
