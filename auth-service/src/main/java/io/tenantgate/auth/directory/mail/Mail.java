package io.tenantgate.auth.directory.mail;

/** One message. It is plain text, so that no name can become markup. */
record Mail(String to, String subject, String text) {
  /** Omits the text, which may contain a secret link. */
  @Override
  public String toString() {
    return "Mail[" + subject + "]";
  }
}
