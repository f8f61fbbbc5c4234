package io.tenantgate.auth.directory.throttle;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.store.Script;
import io.tenantgate.common.http.Network;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.store.RedisKeys;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Counts failed sign-ins per account and per client address, and imposes growing delays. It never
 * checks whether an account exists, so unknown names behave like real ones.
 */
@Component
public class SignInThrottle {
  private static final Script GUESS = new Script("guess");

  private static final String CODES = "second factor";

  private record Curve(
      int free, Duration firstDelay, Duration longestDelay, Duration memory, boolean sliding) {}

  /**
   * Who is trying to sign in.
   *
   * @param account absent for a name that no account could have
   * @param device a known device, which has its own count that attackers cannot raise
   */
  public record Guesser(
      @Nullable PrincipalName account, InetAddress address, @Nullable String device) {
    /** Second-factor codes have a separate count, which a correct password does not reset. */
    public static Guesser ofCodes(PrincipalName account, InetAddress address) {
      return new Guesser(account, address, CODES);
    }
  }

  private final StringRedisTemplate redis;
  private final Curve perAccount;
  private final Curve perAddress;

  SignInThrottle(StringRedisTemplate redis, AuthSettings settings) {
    this.redis = redis;
    perAccount =
        new Curve(
            settings.guessing().accountLimit(),
            Duration.ofSeconds(2),
            Duration.ofMinutes(15),
            Duration.ofDays(1),
            true);
    // A fixed window: behind one office address, someone mistypes every few minutes.
    perAddress =
        new Curve(
            settings.guessing().addressLimit(),
            Duration.ofSeconds(10),
            Duration.ofMinutes(10),
            Duration.ofMinutes(10),
            false);
  }

  /** Refuses during a delay; otherwise returns the account's failure count. */
  public int check(Guesser guesser) {
    return run(guesser, "check", "check");
  }

  /**
   * Records an outcome and returns the account's previous failure count. If a delay began meanwhile
   * it refuses whatever the outcome, so parallel guesses reveal no more than sequential ones.
   */
  public int settle(Guesser guesser, boolean correct) {
    return correct ? run(guesser, "check", "clear") : run(guesser, "fail", "fail");
  }

  public void forgiveAll(List<PrincipalName> accounts) {
    if (!accounts.isEmpty()) {
      redis.delete(
          accounts.stream().map(account -> RedisKeys.accountGuesses(account, "")).toList());
    }
  }

  /** Resets the account's failure count. */
  public void forgive(PrincipalName account) {
    forgiveAll(List.of(account));
  }

  public void forgiveCodes(PrincipalName account) {
    redis.delete(RedisKeys.accountGuesses(account, CODES));
  }

  private int run(Guesser guesser, String addressStep, String accountStep) {
    if (guesser.device() == null) {
      run(RedisKeys.addressGuesses(Network.clientKey(guesser.address())), perAddress, addressStep);
    }
    return guesser.account() == null
        ? 0
        : run(
            RedisKeys.accountGuesses(guesser.account(), requireNonNullElse(guesser.device(), "")),
            perAccount,
            accountStep);
  }

  private int run(String key, Curve curve, String step) {
    List<String> answer =
        GUESS.run(
            redis,
            List.of(key),
            step,
            curve.free,
            curve.firstDelay.toMillis(),
            curve.longestDelay.toMillis(),
            curve.memory.toMillis(),
            curve.sliding);
    long waitMillis = Long.parseLong(answer.get(0));
    if (waitMillis > 0) {
      throw Refusal.retryAfter(ErrorCode.TOO_MANY_ATTEMPTS, (waitMillis + 999) / 1000);
    }
    return Integer.parseInt(answer.get(1));
  }
}
