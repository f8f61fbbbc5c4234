package io.tenantgate.auth.federation;

import io.tenantgate.common.name.PlainText;
import io.tenantgate.common.problem.ErrorCode;
import java.util.Locale;

/** A provider's response does not permit a sign-in. The message is for the tenant's admin. */
public final class SignInRejected extends RuntimeException {
  /** The sign-in page has a text for each, under {@code login.cause.}. */
  public enum Kind {
    DECLINED(ErrorCode.PROVIDER_FAILED),
    CLAIMS_UNKNOWN(ErrorCode.PROVIDER_FAILED),
    NOT_FRESH(ErrorCode.PROVIDER_FAILED),
    CLAIM_MISMATCH(ErrorCode.FORBIDDEN),
    NOT_LINKED(ErrorCode.NOT_LINKED);

    private final ErrorCode code;

    Kind(ErrorCode code) {
      this.code = code;
    }

    ErrorCode code() {
      return code;
    }

    String text() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Kind kind;

  public SignInRejected(Kind kind, String message) {
    super(PlainText.clip(message, 400), null, false, false);
    this.kind = kind;
  }

  Kind kind() {
    return kind;
  }
}
