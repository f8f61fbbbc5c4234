/** What people and scripts read, and the questions that people answer. */
@NullMarked
package io.tenantgate.cli.terminal;

import org.jspecify.annotations.NullMarked;
