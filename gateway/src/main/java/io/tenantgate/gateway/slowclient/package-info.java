/** Keeps a client that sends or reads too slowly from tying up resources. */
@NullMarked
package io.tenantgate.gateway.slowclient;

import org.jspecify.annotations.NullMarked;
