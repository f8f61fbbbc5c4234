/** What users, admins and applications see of the packaged services, running as real processes. */
@NullMarked
package io.tenantgate.system;

import org.jspecify.annotations.NullMarked;
