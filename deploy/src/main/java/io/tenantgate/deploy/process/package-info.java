/** Child processes that never outlive their parent, and the ports and private files they need. */
@NullMarked
package io.tenantgate.deploy.process;

import org.jspecify.annotations.NullMarked;
