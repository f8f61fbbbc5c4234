/**
 * Each row of docs/reference/limits.md from both sides, and seeded bad input, against the running
 * product.
 */
@NullMarked
package io.tenantgate.system.limits;

import org.jspecify.annotations.NullMarked;
