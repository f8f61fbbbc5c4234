/** Importing and exporting users. */
package io.tenantgate.system.transfer;
