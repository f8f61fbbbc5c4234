package io.tenantgate.auth.federation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.admission.SignInRecord;
import io.tenantgate.auth.application.Protocol;
import io.tenantgate.auth.audit.AuditLog;
import io.tenantgate.auth.audit.AuditType;
import io.tenantgate.auth.caller.Caller;
import io.tenantgate.auth.guessing.Quotas;
import io.tenantgate.auth.outbound.CallFailed;
import io.tenantgate.auth.pages.Form;
import io.tenantgate.auth.secret.OneTimes;
import io.tenantgate.auth.secret.Token;
import io.tenantgate.auth.session.ProviderSessions;
import io.tenantgate.auth.settings.AuthSettings;
import io.tenantgate.auth.signin.Destinations;
import io.tenantgate.auth.signin.Entrance;
import io.tenantgate.auth.signin.Places;
import io.tenantgate.auth.signin.Proof;
import io.tenantgate.auth.user.User;
import io.tenantgate.auth.user.Users;
import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SecondFactor;
import io.tenantgate.common.session.SignInMethod;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends a browser to a provider, and takes it back in through the one admission step. */
@Component
final class ProviderSignIn {
  private static final OneTimes.Purpose<Errand> TRIP =
      new OneTimes.Purpose<>("provider", Errand.class, Duration.ofMinutes(15));
  private static final Quotas.Quota TRIPS =
      new Quotas.Quota("provider", 300, Duration.ofMinutes(1));

  /** {@code linking} is the user who wants the account linked, in place of a sign-in. */
  private record Errand(
      String provider, Upstream.Trip trip, String next, boolean stepUp, @Nullable String linking) {}

  private final Connections connections;
  private final LinkedUsers linked;
  private final Users users;
  private final OneTimes errands;
  private final Entrance entrance;
  private final Places places;
  private final Quotas quotas;
  private final SignInRecord record;
  private final AuditLog audit;
  private final CookiePolicy cookies;
  private final AuthSettings settings;

  ProviderSignIn(
      Connections connections,
      LinkedUsers linked,
      Users users,
      OneTimes errands,
      Entrance entrance,
      Places places,
      Quotas quotas,
      SignInRecord record,
      AuditLog audit,
      CookiePolicy cookies,
      AuthSettings settings) {
    this.connections = connections;
    this.linked = linked;
    this.users = users;
    this.errands = errands;
    this.entrance = entrance;
    this.places = places;
    this.quotas = quotas;
    this.record = record;
    this.audit = audit;
    this.cookies = cookies;
    this.settings = settings;
  }

  /**
   * Answers where the browser goes.
   *
   * @param reason as on the sign-in page
   */
  String start(
      Visit visit,
      TenantId tenant,
      String id,
      String next,
      String reason,
      @Nullable String linking,
      HttpServletResponse response) {
    places.check(visit, tenant);
    quotas.spend(TRIPS, visit.client());
    Connection connection = connections.get(tenant, id);
    boolean stepUp = reason.equals(ErrorCode.MFA_REQUIRED.code());
    String callback =
        requireNonNullElse(visit.hostOrigin(), settings.publicOrigin())
            + Connection.path(tenant, id)
            + "/callback";
    Upstream.Trip trip =
        new Upstream.Trip(
            callback,
            Secrets.random128(),
            Secrets.random256(),
            linking != null || reason.equals(ErrorCode.REAUTHENTICATION_REQUIRED.code()));
    return explained(
        visit,
        connection,
        next,
        () -> {
          String address = connections.speaking(connection).signInAddress(connection, trip);
          // One value for all tabs, so that a second trip does not spoil the first.
          String browser = browser(visit).orElseGet(Secrets::random256);
          response.addHeader(
              "Set-Cookie", cookies.set(OwnCookie.PROVIDER, browser, TRIP.lifetime()));
          errands.put(
              TRIP,
              new Token(tenant, browser + trip.state()),
              new Errand(id, trip, Destinations.bounded(next), stepUp, linking));
          return address;
        });
  }

  /** Answers where the browser goes. */
  String finish(
      Visit visit, TenantId tenant, String id, Form answer, HttpServletResponse response) {
    places.check(visit, tenant);
    Errand errand =
        browser(visit)
            .flatMap(
                browser -> errands.take(TRIP, new Token(tenant, browser + answer.value("state"))))
            .filter(found -> found.provider.equals(id))
            .orElse(null);
    if (errand == null) {
      return "/auth/login?timedOut=1&tenant=" + tenant;
    }
    Connection connection = connections.get(tenant, id);
    if (errand.linking != null) {
      return link(visit, connection, errand, answer);
    }
    return explained(
        visit,
        connection,
        errand.next,
        () -> {
          Upstream.Vouched vouched = vouched(connection, errand, answer);
          User user;
          try {
            user = linked.resolve(visit, connection, vouched);
          } catch (Refusal refusal) {
            // An admin needs the subject to link it.
            tell(visit, connection, Map.of("reason", refusal.code(), "subject", vouched.subject()));
            throw refusal;
          }
          return enter(visit, connection, user, vouched, errand, response);
        });
  }

  private String enter(
      Visit visit,
      Connection connection,
      User user,
      Upstream.Vouched vouched,
      Errand errand,
      HttpServletResponse response) {
    Proof proof =
        Proof.fromProvider(
            user,
            method(connection),
            errand.next,
            new ProviderSessions.Upstream(
                connection.id(),
                Secrets.digest(vouched.subject()),
                Secrets.digest(vouched.sid()),
                vouched.authTime().getEpochSecond()));
    try {
      return connection.provider().secondFactor()
          ? entrance
              .enter(visit, user, proof, SecondFactor.PROVIDER, locked -> {}, response)
              .destination()
          : entrance
              .begin(visit, user, proof, errand.stepUp, locked -> {}, response)
              .map(Entrance.Entered::destination)
              .orElse(Entrance.SECOND_STEP);
    } catch (Refusal refusal) {
      record.refused(visit, user.tenant(), user.username(), proof.method(), refusal.code());
      throw refusal;
    }
  }

  private String link(Visit visit, Connection connection, Errand errand, Form answer) {
    Caller caller =
        Caller.current()
            .filter(
                who ->
                    who.isSelf()
                        && who.tenant().equals(connection.tenant())
                        && who.userId().equals(errand.linking))
            .orElseThrow(() -> Refusal.of(ErrorCode.FORBIDDEN));
    try {
      linked.link(
          caller,
          users
              .find(caller.tenant(), caller.userId())
              .orElseThrow(() -> Refusal.of(ErrorCode.FORBIDDEN)),
          connection.id(),
          vouched(connection, errand, answer).subject());
    } catch (CallFailed failure) {
      tell(visit, connection, Map.of("reason", String.valueOf(failure.getMessage())));
      throw Refusal.of(ErrorCode.PROVIDER_FAILED);
    }
    return "/auth/account?done=linked";
  }

  private Upstream.Vouched vouched(Connection connection, Errand errand, Form answer) {
    Upstream.Vouched vouched =
        connections.speaking(connection).finish(connection, errand.trip, answer);
    if (vouched.subject().isEmpty()
        || vouched.subject().length() > LinkedUsers.MAX_SUBJECT_LENGTH
        || !UTF_8.newEncoder().canEncode(vouched.subject())) {
      throw new CallFailed(
          "The subject must be 1 to " + LinkedUsers.MAX_SUBJECT_LENGTH + " characters");
    }
    return vouched;
  }

  /** The person gets the sign-in page with the reason, and the admin the cause in the audit log. */
  private String explained(Visit visit, Connection connection, String next, Supplier<String> step) {
    ErrorCode error;
    try {
      return step.get();
    } catch (CallFailed failure) {
      tell(visit, connection, Map.of("reason", String.valueOf(failure.getMessage())));
      error = ErrorCode.PROVIDER_FAILED;
    } catch (Refusal refusal) {
      error = refusal.code();
    }
    return Destinations.withQuery(
        "/auth/login",
        new TreeMap<>(
            Map.of(
                "error",
                error.code(),
                "tenant",
                connection.tenant().value(),
                "next",
                Destinations.bounded(next))));
  }

  private void tell(Visit visit, Connection connection, Map<String, Object> facts) {
    Map<String, Object> details = new HashMap<>(facts);
    details.put("provider", connection.id());
    audit.record(visit, null, connection.tenant(), AuditType.PROVIDER_FAILED, null, details);
  }

  private static Optional<String> browser(Visit visit) {
    return visit
        .cookies()
        .last(
            OwnCookie.PROVIDER,
            value -> Optional.of(value).filter(text -> text.matches(Secrets.LONG_FORM)));
  }

  private static SignInMethod method(Connection connection) {
    return connection.provider().protocol() == Protocol.OIDC ? SignInMethod.OIDC : SignInMethod.CAS;
  }
}
