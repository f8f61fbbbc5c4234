package io.tenantgate.gateway.authentication;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.common.tenant.SignInPolicy;
import io.tenantgate.gateway.exchange.Exchange;
import io.tenantgate.gateway.table.RoutingTable;
import io.tenantgate.gateway.table.TenantEntry;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateParsingException;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Maps a client certificate to a user of the tenant whose authority issued it. */
@Component
final class ClientCertificates {
  private static final String CLIENT_AUTH = "1.3.6.1.5.5.7.3.2";
  private static final int EMAIL_NAME = 1;
  private static final int MAX_CHAIN = 6;

  private record Check(List<X509Certificate> chain, List<X509Certificate> authorities) {}

  private final RoutingTable table;
  private final Clock clock;
  private final Cache<Check, Boolean> checked =
      Caffeine.newBuilder().maximumSize(2000).expireAfterWrite(Duration.ofMinutes(1)).build();

  ClientCertificates(RoutingTable table, Clock clock) {
    this.table = table;
    this.clock = clock;
  }

  /**
   * A certificate that no tenant trusts is ignored. So is one that several trust, unless the
   * request names one of them: a tenant can list an intermediate of another's authority.
   */
  InternalApi.@Nullable Credential find(Exchange exchange, @Nullable TenantId asked) {
    List<X509Certificate> chain = exchange.certificates();
    if (chain.isEmpty()
        || chain.size() > MAX_CHAIN
        || chain.get(0).getNotAfter().toInstant().isBefore(clock.instant())) {
      return null;
    }
    Map<TenantId, SignInPolicy.X509> vouching = vouchingFor(chain);
    TenantId tenant = vouching.size() == 1 ? vouching.keySet().iterator().next() : asked;
    SignInPolicy.X509 policy = vouching.get(tenant);
    if (tenant == null || policy == null) {
      return null;
    }
    return name(chain.get(0), policy.username())
        .flatMap(Username::parse)
        .map(user -> new InternalApi.Credential(SignInMethod.X509, tenant, user, null))
        .orElse(null);
  }

  private Map<TenantId, SignInPolicy.X509> vouchingFor(List<X509Certificate> chain) {
    Map<TenantId, SignInPolicy.X509> vouching = new HashMap<>();
    for (int length = 1; length <= chain.size(); length++) {
      for (TenantId id : table.tenantsTrusting(chain.get(length - 1).getIssuerX500Principal())) {
        TenantEntry tenant = table.tenant(id);
        SignInPolicy.X509 x509 = tenant == null ? null : tenant.document().signIn().x509();
        if (tenant != null
            && x509 != null
            && checked.get(
                new Check(List.copyOf(chain.subList(0, length)), tenant.authorities()),
                ClientCertificates::isValid)) {
          vouching.put(id, x509);
        }
      }
    }
    return vouching;
  }

  private static boolean isValid(Check check) {
    try {
      PKIXParameters trust =
          new PKIXParameters(
              check.authorities.stream()
                  .map(ca -> new TrustAnchor(ca, null))
                  .collect(Collectors.toSet()));
      // Revocation lists would mean fetching addresses out of certificates; disable the user
      // instead.
      trust.setRevocationEnabled(false);
      CertPathValidator.getInstance("PKIX")
          .validate(CertificateFactory.getInstance("X.509").generateCertPath(check.chain), trust);
      List<String> uses = check.chain.get(0).getExtendedKeyUsage();
      return uses == null || uses.contains(CLIENT_AUTH);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private static Optional<String> name(
      X509Certificate certificate, SignInPolicy.NameSource source) {
    try {
      List<Object> names =
          switch (source) {
            case COMMON_NAME ->
                new LdapName(certificate.getSubjectX500Principal().getName())
                    .getRdns().stream()
                        .filter(part -> part.getType().equalsIgnoreCase("CN"))
                        .map(Rdn::getValue)
                        .toList();
            case EMAIL ->
                Stream.ofNullable(certificate.getSubjectAlternativeNames())
                    .flatMap(Collection::stream)
                    .filter(name -> name.get(0).equals(EMAIL_NAME))
                    .<Object>map(name -> name.get(1))
                    .toList();
          };
      // Two names are ambiguous, so neither is used.
      return names.size() == 1 && names.get(0) instanceof String name
          ? Optional.of(name)
          : Optional.empty();
    } catch (InvalidNameException | CertificateParsingException e) {
      return Optional.empty();
    }
  }
}
