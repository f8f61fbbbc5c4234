/** Users in and out as files: CSV as spreadsheets save it, and JSON Lines. */
@NullMarked
package io.tenantgate.auth.admin.userimport;

import org.jspecify.annotations.NullMarked;
