/** Users in and out as files: CSV as spreadsheets save it, and JSON Lines. */
@NullMarked
package io.tenantgate.auth.transfer;

import org.jspecify.annotations.NullMarked;
