package io.tenantgate.auth.admin.userimport;

/** An error that makes the rest of the file unreadable. */
final class BadFile extends RuntimeException {
  private final transient Outcome.Mistake mistake;

  BadFile(long line, String field, String reason) {
    super(reason, null, false, false);
    this.mistake = new Outcome.Mistake(line, field, reason);
  }

  Outcome.Mistake mistake() {
    return mistake;
  }
}
