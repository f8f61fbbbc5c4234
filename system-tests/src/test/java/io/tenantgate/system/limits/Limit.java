package io.tenantgate.system.limits;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Names the rows of docs/reference/limits.md, by their first cell, that a test holds the product
 * to.
 */
@Retention(RetentionPolicy.RUNTIME)
@interface Limit {
  String[] value();
}
