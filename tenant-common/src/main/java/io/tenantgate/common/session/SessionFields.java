package io.tenantgate.common.session;

/** The fields of a session's Redis hash, in the layout of Spring Session's Redis repository. */
public final class SessionFields {
  public static final String CREATED = "creationTime";
  public static final String LAST_SEEN = "lastAccessedTime";
  public static final String IDLE_SECONDS = "maxInactiveInterval";
  public static final String ATTRIBUTE = "sessionAttr:";
  public static final String IDENTITY = ATTRIBUTE + "identity";
  public static final String NOT_AFTER = ATTRIBUTE + "notAfter";

  /** Takes the place of the identity in a session that the limit has evicted. */
  public static final String REPLACED = ATTRIBUTE + "replaced";

  /** Marks a session that does not count against its principal's limit. */
  public static final String UNCOUNTED = ATTRIBUTE + "uncounted";

  private SessionFields() {}
}
