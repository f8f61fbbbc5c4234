/** What the console and the account pages share: forms, confirmations and formatting. */
@NullMarked
package io.tenantgate.auth.foundation.pages;

import org.jspecify.annotations.NullMarked;
