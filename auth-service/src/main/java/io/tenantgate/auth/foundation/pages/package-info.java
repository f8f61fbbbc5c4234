/** What the console and the account pages share: forms, questions and wording. */
@NullMarked
package io.tenantgate.auth.foundation.pages;

import org.jspecify.annotations.NullMarked;
