package io.tenantgate.common.format;

import static java.util.Objects.requireNonNullElse;

/** A value that is refused, for a reason that can be given in each language. */
public final class InvalidValue extends IllegalArgumentException {
  private final transient Message reason;

  /** Takes what {@link Message#of} takes. */
  public InvalidValue(String key, Object... arguments) {
    reason = Message.of(key, arguments);
  }

  public static Message reasonOf(IllegalArgumentException failure) {
    return failure instanceof InvalidValue invalid
        ? invalid.reason
        : Message.literal(requireNonNullElse(failure.getMessage(), "is not valid"));
  }

  @Override
  public String getMessage() {
    return reason.toString();
  }
}
