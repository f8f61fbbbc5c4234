/** The front door: who gets in, by which means, from which pages, and what is recorded of it. */
@NullMarked
package io.tenantgate.system.signin;

import org.jspecify.annotations.NullMarked;
