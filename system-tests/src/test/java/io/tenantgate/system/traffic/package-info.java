/** What ops can do with a tenant's traffic, and what applications can count on behind the proxy. */
@NullMarked
package io.tenantgate.system.traffic;

import org.jspecify.annotations.NullMarked;
