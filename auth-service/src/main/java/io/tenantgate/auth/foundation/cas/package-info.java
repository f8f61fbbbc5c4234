/** The XML of the CAS protocol, for our server and for our client. */
@NullMarked
package io.tenantgate.auth.foundation.cas;

import org.jspecify.annotations.NullMarked;
