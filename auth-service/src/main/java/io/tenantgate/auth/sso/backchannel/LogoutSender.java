package io.tenantgate.auth.sso.backchannel;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.foundation.retry.RetryQueue;
import io.tenantgate.auth.session.ClientLoginRepository;
import io.tenantgate.common.name.TenantId;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** The logout notices that are due. Each tenant is a lane. */
@Component
class LogoutSender implements RetryQueue<ClientLoginRepository.Row> {
  private static final Logger LOG = LoggerFactory.getLogger(LogoutSender.class);
  private static final int ATTEMPTS = 9;

  /** Longer than a call can take. It doubles with each attempt. */
  private static final long FIRST_DELAY_MILLIS = 8000;

  private final ClientLoginRepository logins;
  private final LogoutNotices notices;
  private final MeterRegistry meters;

  LogoutSender(ClientLoginRepository logins, LogoutNotices notices, MeterRegistry meters) {
    this.logins = logins;
    this.notices = notices;
    this.meters = meters;
  }

  @Override
  public int workersPerLane() {
    return 4;
  }

  @Override
  public List<String> dueLanes(long now) {
    return logins.tenantsWithDue(now);
  }

  @Override
  public List<ClientLoginRepository.Row> due(String tenant, long now) {
    return logins.due(new TenantId(tenant), now);
  }

  @Override
  public boolean claim(String tenant, ClientLoginRepository.Row login, long now) {
    return logins.claim(
        new TenantId(tenant),
        login.loginId(),
        login.attempts(),
        now + (FIRST_DELAY_MILLIS << Math.min(login.attempts(), ATTEMPTS)));
  }

  @Override
  public Result attempt(String tenant, ClientLoginRepository.Row login) {
    String outcome = "done";
    try {
      notices.send(new TenantId(tenant), login);
    } catch (CallFailed e) {
      outcome = login.attempts() + 1 < ATTEMPTS ? "put_off" : "given_up";
      LOG.info(
          "The application {} of {} missed a logout ({}): {}",
          login.clientId(),
          tenant,
          outcome,
          e.getMessage());
    }
    meters.counter("tenantgate.logout.notices", "outcome", outcome).increment();
    return outcome.equals("put_off") ? Result.RETRY : Result.FINISHED;
  }

  @Override
  public void remove(String tenant, ClientLoginRepository.Row login) {
    logins.remove(new TenantId(tenant), login.loginId());
  }
}
