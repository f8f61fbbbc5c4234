/** What every request passes through: the gateway's vouching, errors, JSON bodies and paging. */
@NullMarked
package io.tenantgate.auth.foundation.web;

import org.jspecify.annotations.NullMarked;
