package io.tenantgate.auth.admin.userimport;

import io.tenantgate.common.format.Message;

/** A mistake after which the rest of the file cannot be read. */
final class BadFile extends RuntimeException {
  private final transient Outcome.Mistake mistake;

  BadFile(long line, String field, String reason) {
    this(line, field, Message.literal(reason));
  }

  BadFile(long line, String field, Message reason) {
    super(reason.toString(), null, false, false);
    this.mistake = new Outcome.Mistake(line, field, reason);
  }

  Outcome.Mistake mistake() {
    return mistake;
  }
}
