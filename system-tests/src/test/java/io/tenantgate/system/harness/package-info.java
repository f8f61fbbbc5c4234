/**
 * Runs the product and acts as its users. Start reading at {@link
 * io.tenantgate.system.harness.Deployment}.
 */
@NullMarked
package io.tenantgate.system.harness;

import org.jspecify.annotations.NullMarked;
