package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.throttle.SignInThrottle;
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
  private final SignInThrottle throttle;

  CodeThrottle(SignInThrottle throttle) {
    this.throttle = throttle;
  }

  /** Refuses as {@code mfa_invalid} if the check finds nothing. */
  <T> T attempt(Visit visit, User user, Supplier<Optional<T>> check) {
    SignInThrottle.Guesser guesser =
        SignInThrottle.Guesser.ofCodes(user.principal(), visit.client());
    throttle.check(guesser);
    Optional<T> found = check.get();
    throttle.settle(guesser, found.isPresent());
    return found.orElseThrow(() -> Refusal.of(ErrorCode.MFA_INVALID));
  }
}
