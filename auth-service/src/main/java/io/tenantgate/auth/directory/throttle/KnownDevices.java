package io.tenantgate.auth.directory.throttle;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The {@code tg_device} cookie: for each of a browser's last few accounts, a nonce and its MAC. The
 * key is the password hash, so nothing more is stored, and a new password invalidates all devices.
 */
public final class KnownDevices {
  private static final int MAX_ACCOUNTS = 5;
  private static final int NONCE_LENGTH = 22;
  private static final Pattern PROOF = Pattern.compile(Secrets.SHORT_FORM + Secrets.LONG_FORM);

  private KnownDevices() {}

  /** This browser's proof of having signed in as the user. */
  public static Optional<String> proof(Visit visit, User user) {
    return proofs(visit)
        .filter(proof -> user.passwordHash() != null)
        .filter(proof -> Secrets.matches(proof, sign(user, proof.substring(0, NONCE_LENGTH))))
        .findFirst();
  }

  /** The {@code Set-Cookie} value for a browser that has just sent the user's correct password. */
  public static String cookieFor(Visit visit, User user, CookiePolicy cookies) {
    return cookies.set(OwnCookie.DEVICE, withProofFor(visit, user), CookiePolicy.LONGEST);
  }

  private static String withProofFor(Visit visit, User user) {
    String proof = proof(visit, user).orElseGet(() -> sign(user, Secrets.random128()));
    return Stream.concat(Stream.of(proof), proofs(visit))
        .distinct()
        .limit(MAX_ACCOUNTS)
        .collect(Collectors.joining("."));
  }

  private static Stream<String> proofs(Visit visit) {
    return visit.cookies().last(OwnCookie.DEVICE, Optional::of).stream()
        .flatMap(Pattern.compile("\\.")::splitAsStream)
        .filter(PROOF.asMatchPredicate())
        .limit(MAX_ACCOUNTS);
  }

  private static String sign(User user, String nonce) {
    return nonce
        + Secrets.mac(requireNonNull(user.passwordHash()), "device " + user.id() + " " + nonce);
  }
}
