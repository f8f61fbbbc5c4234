package io.tenantgate.auth.directory.mail;

/** One message. It is plain text, so that no name can become markup. */
record Mail(String to, String subject, String text) {
  /** The text may hold a link. */
  @Override
  public String toString() {
    return "Mail[" + subject + "]";
  }
}
