/** The command behind {@code deploy/run}: all of Tenantgate on one machine, on loopback. */
@NullMarked
package io.tenantgate.deploy;

import org.jspecify.annotations.NullMarked;
