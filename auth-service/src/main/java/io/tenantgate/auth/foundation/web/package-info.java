/** What every request passes through: the gateway secret check, errors, JSON bodies and paging. */
@NullMarked
package io.tenantgate.auth.foundation.web;

import org.jspecify.annotations.NullMarked;
