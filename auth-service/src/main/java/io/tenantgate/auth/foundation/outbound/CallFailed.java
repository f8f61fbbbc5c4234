package io.tenantgate.auth.foundation.outbound;

import io.tenantgate.common.name.PlainText;

/** A call that gave nothing usable. The message is for the tenant's admin, and quotes no answer. */
public final class CallFailed extends RuntimeException {
  public CallFailed(String message) {
    super(PlainText.clip(message, 400), null, false, false);
  }
}
