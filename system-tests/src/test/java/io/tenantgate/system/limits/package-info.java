/**
 * Each row of docs/limits.md from both sides, and seeded bad input, against the running product.
 */
@NullMarked
package io.tenantgate.system.limits;

import org.jspecify.annotations.NullMarked;
