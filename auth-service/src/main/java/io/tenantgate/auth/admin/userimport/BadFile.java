package io.tenantgate.auth.admin.userimport;

/** A mistake after which the rest of the file cannot be read. */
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
