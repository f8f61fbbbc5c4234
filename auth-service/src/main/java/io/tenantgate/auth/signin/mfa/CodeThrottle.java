package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.throttle.Guesses;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/** Growing delays for wrong codes, counted for the account wherever they come from. */
@Component
final class CodeThrottle {
  private final Guesses guesses;

  CodeThrottle(Guesses guesses) {
    this.guesses = guesses;
  }

  /** Refuses as {@code mfa_invalid} if the check finds nothing. */
  <T> T attempt(Visit visit, User user, Supplier<Optional<T>> check) {
    Guesses.Guesser guesser = Guesses.Guesser.ofCodes(user.principal(), visit.client());
    guesses.check(guesser);
    Optional<T> found = check.get();
    guesses.settle(guesser, found.isPresent());
    return found.orElseThrow(() -> Refusal.of(ErrorCode.MFA_INVALID));
  }
}
