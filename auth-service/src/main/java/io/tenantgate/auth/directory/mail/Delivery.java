package io.tenantgate.auth.directory.mail;

/**
 * The result of one attempt to send a mail.
 *
 * @param reason for the log
 */
record Delivery(Outcome outcome, String reason) {
  static final Delivery SENT = new Delivery(Outcome.SENT, "");

  enum Outcome {
    SENT("sent"),
    /** The address is not one mailbox, or the server will never take this mail. */
    REFUSED("refused"),
    NEEDS_SMTPUTF8("needs_smtputf8"),
    /** The server cannot take this mail now, but may take others. */
    DEFERRED("put_off"),
    /** No mail can go out now. */
    SERVER_UNAVAILABLE("put_off");

    final String label;

    Outcome(String label) {
      this.label = label;
    }
  }
}
