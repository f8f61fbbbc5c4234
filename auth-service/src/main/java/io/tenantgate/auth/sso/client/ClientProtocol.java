package io.tenantgate.auth.sso.client;

import com.fasterxml.jackson.annotation.JsonProperty;

/** How a client talks to us. */
public enum ClientProtocol {
  @JsonProperty("oidc")
  OIDC,
  @JsonProperty("cas")
  CAS
}
