package io.tenantgate.auth.admin.tenant;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tenantgate.auth.admin.pool.PoolInput;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.openapi.Schema;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Checked;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.Pool;
import io.tenantgate.common.tenant.Tenant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Component;

/**
 * Validates pools and tenants as a PUT would, for {@code tenantgate apply}. It reads nothing that
 * is stored, so its answers do not tell which pools, tenants or host names exist.
 */
@Component
public class DocumentCheck {
  /** Stands in for an id that is wrong, so that the document is still checked. */
  private static final TenantId ANY_TENANT = new TenantId("any");

  /** The documents, by name. */
  public record Input(
      Map<String, Submission<Pool>> pools, Map<String, Submission<Tenant>> tenants) {
    static Input read(Submission<Input> body) {
      return body.read(
          Schema.named("Documents"),
          fields -> new Input(section(fields, "pools"), section(fields, "tenants")));
    }

    private static <T> Map<String, Submission<T>> section(Fields fields, String section) {
      Map<String, Submission<T>> documents = new LinkedHashMap<>();
      int most =
          fields.objectOrDefaults(
              section,
              each -> {
                for (String name : each.names()) {
                  documents.put(name, new Submission<>(each.opaque(name).asObject()));
                }
                return each.limit("maxProperties");
              });
      if (documents.size() > most) {
        fields.reject(section, "must have at most " + most + " entries");
      }
      return documents;
    }
  }

  /**
   * The outcome for one document.
   *
   * @param document as it would be stored; absent if it has mistakes
   * @param hosts a tenant's valid host names, so that a clash is found along with other mistakes
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Result(
      @Nullable Object document, @Nullable List<String> hosts, List<Refusal.FieldError> errors) {}

  /** The outcomes, under the names that were sent. */
  public record Results(Map<String, Result> pools, Map<String, Result> tenants) {}

  private final String sharedHost;

  DocumentCheck(AuthSettings settings) {
    this.sharedHost = settings.publicOrigin().host();
  }

  @PreAuthorize("principal.reads(principal.tenant())")
  public Results check(Caller caller, Submission<Input> body) {
    Input input = Input.read(body);
    var results = new Results(new LinkedHashMap<>(), new LinkedHashMap<>());
    input.pools.forEach(
        (name, pool) ->
            results.pools.put(name, result(caller, "name", name, PoolInput.check(pool), null)));
    input.tenants.forEach(
        (id, tenant) -> {
          Checked<Tenant> checked =
              TenantInput.check(
                  TenantId.parse(id).orElse(ANY_TENANT), tenant, pool -> true, sharedHost);
          results.tenants.put(
              id, result(caller, "id", id, checked, checked.value().routing().hosts()));
        });
    return results;
  }

  private static Result result(
      Caller caller, String key, String name, Checked<?> checked, @Nullable List<String> hosts) {
    var mistakes = new ArrayList<>(checked.mistakes());
    // A pool's name has the form of a tenant's id.
    if (TenantId.parse(name).isEmpty()) {
      mistakes.add(0, new Refusal.Mistake(key, Message.of("id")));
    }
    return new Result(
        mistakes.isEmpty() ? checked.value() : null,
        hosts,
        Refusal.ofMistakes(mistakes).errors(caller.visit().language()));
  }
}
