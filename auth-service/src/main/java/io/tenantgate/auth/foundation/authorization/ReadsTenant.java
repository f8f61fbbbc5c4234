package io.tenantgate.auth.foundation.authorization;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.security.access.prepost.PreAuthorize;

/** For the platform's staff, and for the admins of the operation's {@code tenant}. */
@java.lang.annotation.Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@PreAuthorize("principal.reads(#tenant)")
public @interface ReadsTenant {}
