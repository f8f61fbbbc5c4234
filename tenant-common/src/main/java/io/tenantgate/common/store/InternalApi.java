package io.tenantgate.common.store;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The calls from a gateway to the auth service. Their paths lie outside {@code /auth/}, so no
 * gateway forwards a client's request to them.
 */
public final class InternalApi {
  /** Restores a session from the {@code tg_remember} cookie in the call's {@code Cookie} header. */
  public static final String RESTORE = "/internal/restore";

  /** Exchanges a {@link Credential} for a session that only the gateway knows of. */
  public static final String EXCHANGE = "/internal/exchange";

  /** Responds 204, or 503 without MySQL or Redis. It reveals nothing else, and needs no secret. */
  public static final String PULSE = "/internal/pulse";

  /** A header: when a gateway sent the request, in milliseconds by the auth service's clock. */
  public static final String SENT_AT = "X-Tenantgate-Sent-At";

  /** How long a gateway waits for a restore or an exchange while heartbeats succeed. */
  public static final Duration TIMEOUT = Duration.ofSeconds(5);

  private InternalApi() {}

  /**
   * A credential that came with a request.
   *
   * @param username absent for an API key
   * @param secret the password or API key; absent where the gateway has verified the credential
   *     itself
   */
  public record Credential(
      SignInMethod method, TenantId tenant, @Nullable Username username, @Nullable String secret) {
    @Override
    public String toString() {
      return "Credential[" + method + ", " + tenant + "]";
    }
  }

  /** The response to both calls. */
  public record Admitted(SessionId session) {}
}
