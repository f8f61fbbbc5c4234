/** The admin API over HTTP. */
@NullMarked
package io.tenantgate.cli.api;

import org.jspecify.annotations.NullMarked;
