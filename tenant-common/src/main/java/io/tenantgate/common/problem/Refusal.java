package io.tenantgate.common.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request that is turned down for a reason in the catalogue. Expected, so it has no stack trace.
 */
public final class Refusal extends RuntimeException {
  /** One mistake in a request. */
  public record FieldError(String field, String reason) {}

  private final ErrorCode code;
  private final int status;
  private final @Nullable String detail;
  private final List<FieldError> errors;
  private final long retryAfterSeconds;

  private Refusal(
      ErrorCode code,
      int status,
      @Nullable String detail,
      List<FieldError> errors,
      long retryAfterSeconds) {
    super(code.code(), null, false, false);
    this.code = code;
    this.status = status;
    this.detail = detail;
    this.errors = List.copyOf(errors);
    this.retryAfterSeconds = retryAfterSeconds;
  }

  public static Refusal of(ErrorCode code) {
    return new Refusal(code, code.status(), null, List.of(), code.status() == 503 ? 1 : 0);
  }

  /** With a detail that is more exact than the catalogue's. */
  public static Refusal of(ErrorCode code, String detail) {
    return new Refusal(code, code.status(), detail, List.of(), 0);
  }

  public static Refusal retryAfter(ErrorCode code, long seconds) {
    return new Refusal(code, code.status(), null, List.of(), Math.max(1, seconds));
  }

  public static Refusal invalid(String field, String reason) {
    return invalid(List.of(new FieldError(field, reason)));
  }

  public static Refusal invalid(List<FieldError> errors) {
    return new Refusal(ErrorCode.INVALID_REQUEST, 400, null, errors, 0);
  }

  public static Refusal headersTooLarge() {
    return new Refusal(ErrorCode.TOO_LARGE, 431, null, List.of(), 0);
  }

  public ErrorCode code() {
    return code;
  }

  public int status() {
    return status;
  }

  public String detail(Language language) {
    return detail != null ? language.translate(detail) : language.text(code.code());
  }

  public List<FieldError> errors() {
    return errors;
  }

  /** Zero where waiting does not help. */
  public long retryAfterSeconds() {
    return retryAfterSeconds;
  }
}
