/** The stored session, its cookie, and the one definition of a live session. */
@NullMarked
package io.tenantgate.common.session;

import org.jspecify.annotations.NullMarked;
