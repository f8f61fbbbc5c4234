/** Real MariaDB and Redis servers, run from bundled binaries or from those on the PATH. */
@NullMarked
package io.tenantgate.deploy.store;

import org.jspecify.annotations.NullMarked;
