/** Checks of the settings at start, which report every mistake together. */
@NullMarked
package io.tenantgate.common.settings;

import org.jspecify.annotations.NullMarked;
