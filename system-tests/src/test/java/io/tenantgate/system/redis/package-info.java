/** The product on Redis Sentinel and Redis Cluster, with TLS and access control lists. */
@NullMarked
package io.tenantgate.system.redis;

import org.jspecify.annotations.NullMarked;
