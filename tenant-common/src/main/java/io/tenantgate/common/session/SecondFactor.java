package io.tenantgate.common.session;

import com.fasterxml.jackson.annotation.JsonProperty;

/** What a user presented after their first factor. */
public enum SecondFactor {
  /** A code from an authenticator app, or a recovery code. */
  @JsonProperty("otp")
  OTP("otp"),
  @JsonProperty("passkey")
  PASSKEY("hwk"),
  /** The tenant's own provider is trusted to have asked for one. */
  @JsonProperty("provider")
  PROVIDER("mfa");

  private final String amr;

  SecondFactor(String amr) {
    this.amr = amr;
  }

  String amr() {
    return amr;
  }
}
