/** Starts the servers under test, and fills their stores. */
@NullMarked
package io.tenantgate.benchmark.rig;

import org.jspecify.annotations.NullMarked;
