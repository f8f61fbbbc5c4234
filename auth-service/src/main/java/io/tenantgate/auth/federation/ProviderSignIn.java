package io.tenantgate.auth.federation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.directory.credential.Factors;
import io.tenantgate.auth.directory.throttle.Quotas;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.foundation.pages.Form;
import io.tenantgate.auth.foundation.secret.OneTimes;
import io.tenantgate.auth.foundation.secret.Token;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.ProviderSessions;
import io.tenantgate.auth.session.admission.SignInRecord;
import io.tenantgate.auth.signin.Destinations;
import io.tenantgate.auth.signin.Entrance;
import io.tenantgate.auth.signin.Places;
import io.tenantgate.auth.signin.Proof;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SecondFactor;
import io.tenantgate.common.tenant.SignInPolicy;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends a browser to a provider, and takes it back in through the one admission step. */
@Component
final class ProviderSignIn {
  private static final OneTimes.Purpose<Errand> TRIP =
      new OneTimes.Purpose<>("provider", Errand.class, Duration.ofMinutes(15));
  private static final Quotas.Quota TRIPS =
      new Quotas.Quota("provider", 300, Duration.ofMinutes(1));

  /** An application's request, by OIDC or CAS, that no earlier sign-in may answer. */
  private static final Pattern DEMANDS_NEW_SIGN_IN =
      Pattern.compile(
          "/auth/t/[^?]+\\?(?:.*&)?(?:prompt=[^&]*(?:login|select_account)|max_age=\\d|renew=(?!false))");

  /** {@code linking} is the user who wants the account linked, in place of a sign-in. */
  private record Errand(
      String provider, Upstream.Trip trip, String next, boolean stepUp, @Nullable String linking) {}

  private final Connections connections;
  private final LinkedUsers linked;
  private final ProviderFailures failures;
  private final Users users;
  private final Factors factors;
  private final OneTimes errands;
  private final Entrance entrance;
  private final Places places;
  private final Quotas quotas;
  private final SignInRecord record;
  private final CookiePolicy cookies;
  private final AuthSettings settings;
  private final Clock clock;

  ProviderSignIn(
      Connections connections,
      LinkedUsers linked,
      ProviderFailures failures,
      Users users,
      Factors factors,
      OneTimes errands,
      Entrance entrance,
      Places places,
      Quotas quotas,
      SignInRecord record,
      CookiePolicy cookies,
      AuthSettings settings,
      Clock clock) {
    this.connections = connections;
    this.linked = linked;
    this.failures = failures;
    this.users = users;
    this.factors = factors;
    this.errands = errands;
    this.entrance = entrance;
    this.places = places;
    this.quotas = quotas;
    this.record = record;
    this.cookies = cookies;
    this.settings = settings;
    this.clock = clock;
  }

  /**
   * Answers where the browser goes.
   *
   * @param reason as on the sign-in page. It can only add to what is asked of the provider.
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
    String destination = Destinations.bounded(next);
    boolean anew =
        linking != null
            || reason.equals(ErrorCode.REAUTHENTICATION_REQUIRED.code())
            || DEMANDS_NEW_SIGN_IN.matcher(destination).find();
    Errand errand =
        new Errand(
            id,
            trip(visit, connection, anew),
            destination,
            reason.equals(ErrorCode.MFA_REQUIRED.code()),
            linking);
    return failures
        .attempt(visit, connection, destination)
        .run(() -> send(visit, connection, errand, response));
  }

  /** Answers where the browser goes. */
  String finish(
      Visit visit, TenantId tenant, String id, Form answer, HttpServletResponse response) {
    SignInPolicy policy = places.check(visit, tenant).signIn();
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
    Caller linking = errand.linking == null ? null : requireSelf(tenant, errand.linking);
    ProviderFailures.Attempt attempt = failures.attempt(visit, connection, errand.next);
    return attempt.run(
        () -> {
          Upstream.Vouched vouched = vouched(connection, errand, answer);
          attempt.concerns(vouched);
          connection.provider().checkRequiredClaims(vouched.claims());
          if (linking != null) {
            return link(linking, connection, vouched);
          }
          long authTime = authTime(vouched);
          boolean recent = authTime >= clock.instant().minus(Caller.RECENT).getEpochSecond();
          if (!recent && errand.trip.anew()) {
            throw new SignInRejected(
                SignInRejected.Kind.NOT_FRESH,
                "The provider was asked for a new sign-in, and answered with one from "
                    + vouched.authTime());
          }
          User user = linked.resolve(visit, connection, vouched);
          if (!recent && mustEnrol(user, connection, policy, errand)) {
            Errand again =
                new Errand(id, trip(visit, connection, true), errand.next, errand.stepUp, null);
            return send(visit, connection, again, response);
          }
          return enter(visit, connection, user, vouched, errand, response);
        });
  }

  private Upstream.Trip trip(Visit visit, Connection connection, boolean anew) {
    String callback =
        requireNonNullElse(visit.hostOrigin(), settings.publicOrigin())
            + Connection.path(connection.tenant(), connection.id())
            + "/callback";
    return new Upstream.Trip(callback, Secrets.random128(), Secrets.random256(), anew);
  }

  private String send(
      Visit visit, Connection connection, Errand errand, HttpServletResponse response) {
    String address = connections.speaking(connection).signInAddress(connection, errand.trip);
    // One value for all tabs, so that a second trip does not spoil the first.
    String browser = browser(visit).orElseGet(Secrets::random256);
    response.addHeader("Set-Cookie", cookies.set(OwnCookie.PROVIDER, browser, TRIP.lifetime()));
    errands.put(TRIP, new Token(connection.tenant(), browser + errand.trip.state()), errand);
    return address;
  }

  /** Setting up a factor takes a recent proof, which a provider's silent answer is not. */
  private boolean mustEnrol(User user, Connection connection, SignInPolicy policy, Errand errand) {
    return !connection.provider().secondFactor()
        && (errand.stepUp || policy.mfa() == SignInPolicy.Mfa.REQUIRED)
        && user.bar(clock.instant()).isEmpty()
        && !factors.any(user);
  }

  private long authTime(Upstream.Vouched vouched) {
    return vouched.authTime() == null
        ? Identity.UNKNOWN_AUTH_TIME
        : Math.min(vouched.authTime().getEpochSecond(), clock.instant().getEpochSecond());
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
            connection.provider().protocol().method(),
            errand.next,
            new ProviderSessions.Upstream(
                connection.id(),
                Secrets.digest(vouched.subject()),
                Secrets.digest(vouched.sid()),
                authTime(vouched)));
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

  private static Caller requireSelf(TenantId tenant, String userId) {
    return Caller.current()
        .filter(who -> who.isSelf() && who.tenant().equals(tenant) && who.userId().equals(userId))
        .orElseThrow(() -> Refusal.of(ErrorCode.FORBIDDEN));
  }

  private String link(Caller caller, Connection connection, Upstream.Vouched vouched) {
    User user =
        users
            .find(caller.tenant(), caller.userId())
            .orElseThrow(() -> Refusal.of(ErrorCode.FORBIDDEN));
    linked.link(caller, user, connection.id(), vouched.subject());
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

  private static Optional<String> browser(Visit visit) {
    return visit
        .cookies()
        .last(
            OwnCookie.PROVIDER,
            value -> Optional.of(value).filter(text -> text.matches(Secrets.LONG_FORM)));
  }
}
