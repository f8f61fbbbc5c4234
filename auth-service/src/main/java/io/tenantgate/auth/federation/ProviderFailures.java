package io.tenantgate.auth.federation;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.directory.user.UsersByAddress;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.signin.RedirectTargets;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.PlainText;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Reports a failed provider sign-in: to the admin in the audit log, and to the user on a page. */
@Component
final class ProviderFailures {
  private static final int MAX_CLAIM_LENGTH = 254;

  /** One step of a sign-in. Once the provider has identified someone, failures name them. */
  final class Attempt {
    private final Visit visit;
    private final ConfiguredProvider configured;
    private final String next;
    private ProtocolHandler.@Nullable ProviderIdentity person;

    private Attempt(Visit visit, ConfiguredProvider configured, String next) {
      this.visit = visit;
      this.configured = configured;
      this.next = next;
    }

    void concerns(ProtocolHandler.ProviderIdentity identity) {
      person = identity;
    }

    /** Returns the redirect target: the step's result, or the sign-in page on failure. */
    String run(Supplier<String> step) {
      try {
        return step.get();
      } catch (CallFailed failure) {
        record(Map.of("reason", String.valueOf(failure.getMessage())));
        return signInPage(ErrorCode.PROVIDER_FAILED, "");
      } catch (SignInRejected rejected) {
        SignInRejected.Kind kind = rejected.kind();
        record(Map.of("reason", kind.text(), "cause", String.valueOf(rejected.getMessage())));
        return signInPage(kind.code(), kind.text());
      } catch (Refusal refusal) {
        if (person != null) {
          record(Map.of("reason", refusal.code()));
        }
        return signInPage(refusal.code(), "");
      }
    }

    private void record(Map<String, Object> facts) {
      Map<String, Object> details = new HashMap<>(facts);
      details.put("provider", configured.id());
      Username about = null;
      if (person != null) {
        ProviderClaims claims = person.claims();
        details.put("subject", person.subject());
        claims
            .first("name", "displayName", "cn")
            .ifPresent(name -> details.put("name", clip(name)));
        claims.first("email", "mail").ifPresent(email -> details.put("email", clip(email)));
        about = likelyUser(configured, person);
      }
      audit.record(visit, null, configured.tenant(), AuditType.PROVIDER_FAILED, about, details);
    }

    private String signInPage(ErrorCode error, String cause) {
      return RedirectTargets.withQuery(
          "/auth/login",
          new TreeMap<>(
              Map.of(
                  "error", error.code(),
                  "cause", cause,
                  "tenant", configured.tenant().value(),
                  "next", RedirectTargets.bounded(next))));
    }
  }

  private final ProviderLinkRepository links;
  private final Users users;
  private final UsersByAddress addresses;
  private final AuditLog audit;

  ProviderFailures(
      ProviderLinkRepository links, Users users, UsersByAddress addresses, AuditLog audit) {
    this.links = links;
    this.users = users;
    this.addresses = addresses;
    this.audit = audit;
  }

  Attempt attempt(Visit visit, ConfiguredProvider configured, String next) {
    return new Attempt(visit, configured, next);
  }

  /** Only a hint for the admin, who decides on a link: a provider may let people pick any name. */
  private @Nullable Username likelyUser(
      ConfiguredProvider configured, ProtocolHandler.ProviderIdentity person) {
    TenantId tenant = configured.tenant();
    Optional<Username> claimed = configured.provider().usernameOf(person);
    return links
        .ofSubject(tenant, configured.id(), Secrets.digest(person.subject()))
        .flatMap(link -> users.find(tenant, link.userId()))
        .or(() -> claimed.flatMap(name -> users.typedAs(new PrincipalName(tenant, name))))
        .or(
            () ->
                person
                    .claims()
                    .first("email", "mail", "preferred_username")
                    .map(address -> addresses.inTenant(tenant, clip(address)))
                    .filter(found -> found.size() == 1)
                    .map(found -> found.get(0)))
        .map(User::username)
        .or(() -> claimed)
        .orElse(null);
  }

  private static String clip(String claim) {
    return PlainText.clip(claim, MAX_CLAIM_LENGTH);
  }
}
