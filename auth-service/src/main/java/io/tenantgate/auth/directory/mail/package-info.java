/** Mail: queued in MySQL with the change that causes it, and sent in the background. */
@NullMarked
package io.tenantgate.auth.directory.mail;

import org.jspecify.annotations.NullMarked;
