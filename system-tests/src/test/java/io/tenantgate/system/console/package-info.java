/** The console and the account pages, in Chromium. */
@NullMarked
package io.tenantgate.system.console;

import org.jspecify.annotations.NullMarked;
