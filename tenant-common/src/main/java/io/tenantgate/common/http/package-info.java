/** What both services read from and write to HTTP: header names, cookies, origins and networks. */
@NullMarked
package io.tenantgate.common.http;

import org.jspecify.annotations.NullMarked;
