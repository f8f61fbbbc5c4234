/** The admin operations and their API. Each operation states who may call it. */
@NullMarked
package io.tenantgate.auth.admin;

import org.jspecify.annotations.NullMarked;
