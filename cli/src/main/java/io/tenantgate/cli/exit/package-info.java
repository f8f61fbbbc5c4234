/** How a command ends when it does not succeed. */
@NullMarked
package io.tenantgate.cli.exit;

import org.jspecify.annotations.NullMarked;
