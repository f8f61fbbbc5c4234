/** The console and the account pages, in Chromium. */
package io.tenantgate.system.console;
