/** The packaged auth service and gateway, each run as its own JVM. */
@NullMarked
package io.tenantgate.deploy.service;

import org.jspecify.annotations.NullMarked;
