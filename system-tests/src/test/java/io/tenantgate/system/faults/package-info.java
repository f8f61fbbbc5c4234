/** Traffic that goes on while parts fail, its recorded history, and the checker of that history. */
@NullMarked
package io.tenantgate.system.faults;

import org.jspecify.annotations.NullMarked;
