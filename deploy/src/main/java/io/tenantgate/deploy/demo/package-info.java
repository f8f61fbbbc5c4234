/** The demo tenants: their applications, their accounts, and how they are first created. */
@NullMarked
package io.tenantgate.deploy.demo;

import org.jspecify.annotations.NullMarked;
