/** Keeps a client that sends or reads too slowly from holding on to anything. */
@NullMarked
package io.tenantgate.gateway.slowclient;

import org.jspecify.annotations.NullMarked;
