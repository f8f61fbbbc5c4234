/** The subcommands, one class for each noun. */
@NullMarked
package io.tenantgate.cli.command;

import org.jspecify.annotations.NullMarked;
