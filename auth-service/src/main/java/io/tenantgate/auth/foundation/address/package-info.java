/** E-mail addresses in the form that SMTP carries unchanged. */
@NullMarked
package io.tenantgate.auth.foundation.address;

import org.jspecify.annotations.NullMarked;
