package io.tenantgate.common.tenant;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tenantgate.common.http.Network;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An access rule. {@code path} and {@code methods} select requests; the rest are requirements: any
 * one of the roles, all of the permissions, any one of the networks.
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Rule(
    String path,
    List<String> methods,
    @JsonProperty("public") @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean open,
    List<String> roles,
    List<String> permissions,
    List<Network> networks,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean fresh,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean mfa,
    @Nullable String pool) {

  @JsonCreator
  static Rule read(
      @JsonProperty("path") String path,
      @JsonProperty("methods") @Nullable List<String> methods,
      @JsonProperty("public") @Nullable Boolean open,
      @JsonProperty("roles") @Nullable List<String> roles,
      @JsonProperty("permissions") @Nullable List<String> permissions,
      @JsonProperty("networks") @Nullable List<Network> networks,
      @JsonProperty("fresh") @Nullable Boolean fresh,
      @JsonProperty("mfa") @Nullable Boolean mfa,
      @JsonProperty("pool") @Nullable String pool) {
    return new Rule(
        path,
        requireNonNullElse(methods, List.of()),
        requireNonNullElse(open, false),
        requireNonNullElse(roles, List.of()),
        requireNonNullElse(permissions, List.of()),
        requireNonNullElse(networks, List.of()),
        requireNonNullElse(fresh, false),
        requireNonNullElse(mfa, false),
        pool);
  }
}
