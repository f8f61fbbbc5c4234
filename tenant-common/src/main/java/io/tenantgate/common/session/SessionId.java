package io.tenantgate.common.session;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names a stored session. The handle is a hash of the cookie's secret, so it is no credential. */
public record SessionId(TenantId tenant, String handle) {
  private static final Pattern HANDLE = Pattern.compile(Secrets.SHORT_FORM);

  public static Optional<SessionId> parse(TenantId tenant, String handle) {
    return HANDLE.matcher(handle).matches()
        ? Optional.of(new SessionId(tenant, handle))
        : Optional.empty();
  }

  /** Reads what {@link #toString} wrote. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static SessionId of(String text) {
    int split = text.indexOf("}:");
    if (!text.startsWith("{") || split < 0) {
      throw new IllegalArgumentException("not a session id");
    }
    return new SessionId(new TenantId(text.substring(1, split)), text.substring(split + 2));
  }

  /** The Spring Session id. The braces are the tenant's Redis Cluster hash tag. */
  @JsonValue
  @Override
  public String toString() {
    return "{" + tenant + "}:" + handle;
  }
}
