/** Forwarding: to a server and back, streamed, over HTTP or a WebSocket. */
@NullMarked
package io.tenantgate.gateway.proxy;

import org.jspecify.annotations.NullMarked;
