/** The command behind {@code benchmark/run}. docs/operating/performance.md gives the method. */
@NullMarked
package io.tenantgate.benchmark;

import org.jspecify.annotations.NullMarked;
