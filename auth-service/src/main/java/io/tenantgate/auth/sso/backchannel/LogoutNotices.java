package io.tenantgate.auth.sso.backchannel;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.cas.CasXml;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.foundation.outbound.Outbound;
import io.tenantgate.auth.session.ClientLoginRepository;
import io.tenantgate.auth.sso.client.ClientRepository;
import io.tenantgate.auth.sso.oidc.IssuerKeys;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.time.Clock;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Sends one client its OIDC logout token, or its CAS logout request. */
@Component
final class LogoutNotices {
  private static final String EVENT = "http://schemas.openid.net/event/backchannel-logout";

  private final ClientRepository clients;

  private final IssuerKeys keys;
  private final Outbound outbound;
  private final Clock clock;

  LogoutNotices(ClientRepository clients, IssuerKeys keys, Outbound outbound, Clock clock) {
    this.clients = clients;

    this.keys = keys;
    this.outbound = outbound;
    this.clock = clock;
  }

  /** Throws {@link CallFailed} if the client did not accept it. */
  void send(TenantId tenant, ClientLoginRepository.Row login) {
    String registered =
        clients
            .find(tenant, login.clientId())
            .map(row -> row.read().backchannelLogoutUri())
            .orElse(null);
    if (!login.ticket().isEmpty()) {
      // CAS clients respond in many ways, often with a redirect to sign in.
      post(
          tenant,
          requireNonNullElse(registered, login.service()),
          "logoutRequest",
          CasXml.logoutRequest(login.ticket(), clock.instant()),
          499);
    } else if (registered != null) {
      post(tenant, registered, "logout_token", token(tenant, login), 299);
    }
  }

  private String token(TenantId tenant, ClientLoginRepository.Row login) {
    long now = clock.instant().getEpochSecond();
    return keys.sign(
        tenant,
        "logout+jwt",
        Map.of(
            "iss",
            login.service(),
            "aud",
            login.clientId(),
            "sub",
            login.userId(),
            "sid",
            login.sid(),
            "iat",
            now,
            "exp",
            now + 120,
            "jti",
            Secrets.random128(),
            "events",
            Map.of(EVENT, Map.of())));
  }

  private void post(TenantId tenant, String address, String field, String value, int worstStatus) {
    int status =
        outbound.postForm(tenant, address, Map.of(), field + "=" + Percent.encode(value)).status();
    if (status > worstStatus) {
      throw new CallFailed("it answered " + status);
    }
  }
}
