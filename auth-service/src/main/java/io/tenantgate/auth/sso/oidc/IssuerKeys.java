package io.tenantgate.auth.sso.oidc;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.tenantgate.auth.foundation.secret.SecretEncryptor;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Component;

/**
 * Each tenant's RS256 keys. A new one is made when the newest is too old, and is published for a
 * while before it signs, since clients cache the set. The last three stay published.
 */
@Component
public final class IssuerKeys {
  private static final Duration NOTICE = Duration.ofMinutes(30);
  private static final int KEPT = 3;

  private final IssuerKeyRepository rows;
  private final SecretEncryptor encryptor;
  private final Duration rotation;
  private final Clock clock;

  IssuerKeys(
      IssuerKeyRepository rows, SecretEncryptor encryptor, AuthSettings settings, Clock clock) {
    this.rows = rows;
    this.encryptor = encryptor;
    this.rotation = settings.issuer().keyRotation();
    this.clock = clock;
  }

  public String sign(TenantId tenant, String type, Map<String, Object> claims) {
    List<IssuerKeyRepository.Row> keys = current(tenant);
    boolean announced =
        keys.size() == 1 || keys.get(0).createdAt() + NOTICE.toMillis() <= clock.millis();
    IssuerKeyRepository.Row row = keys.get(announced ? 0 : 1);
    try {
      RSAKey key = RSAKey.parse(encryptor.open(tenant, owner(row.generation()), row.sealed()));
      SignedJWT token =
          new SignedJWT(
              new JWSHeader.Builder(JWSAlgorithm.RS256)
                  .keyID(key.getKeyID())
                  .type(new JOSEObjectType(type))
                  .build(),
              JWTClaimsSet.parse(StoredJson.write(claims)));
      token.sign(new RSASSASigner(key));
      return token.serialize();
    } catch (ParseException | JOSEException e) {
      throw new IllegalStateException("The signing key of " + tenant + " cannot be used", e);
    }
  }

  JWKSet published(TenantId tenant) {
    List<JWK> keys = new ArrayList<>();
    try {
      for (IssuerKeyRepository.Row row : current(tenant)) {
        keys.add(JWK.parse(row.publicKey()));
      }
    } catch (ParseException e) {
      throw new IllegalStateException("A public key of " + tenant + " cannot be read", e);
    }
    return new JWKSet(keys);
  }

  /** The claims of an ID token that this tenant has signed, however old it is. */
  Optional<JWTClaimsSet> readIdToken(TenantId tenant, String text) {
    try {
      SignedJWT token = SignedJWT.parse(text);
      return published(tenant).getKeyByKeyId(token.getHeader().getKeyID()) instanceof RSAKey key
              && JOSEObjectType.JWT.equals(token.getHeader().getType())
              && token.verify(new RSASSAVerifier(key))
          ? Optional.of(token.getJWTClaimsSet())
          : Optional.empty();
    } catch (ParseException | JOSEException e) {
      return Optional.empty();
    }
  }

  private List<IssuerKeyRepository.Row> current(TenantId tenant) {
    List<IssuerKeyRepository.Row> keys = rows.newestFirst(tenant);
    if (!keys.isEmpty() && keys.get(0).createdAt() + rotation.toMillis() > clock.millis()) {
      return keys;
    }
    int generation = keys.isEmpty() ? 1 : keys.get(0).generation() + 1;
    try {
      RSAKey key =
          new RSAKeyGenerator(2048)
              .keyUse(KeyUse.SIGNATURE)
              .algorithm(JWSAlgorithm.RS256)
              .keyIDFromThumbprint(true)
              .generate();
      rows.insert(
          tenant,
          generation,
          key.toPublicJWK().toJSONString(),
          encryptor.seal(tenant, owner(generation), key.toJSONString()),
          clock.millis());
    } catch (JOSEException e) {
      throw new IllegalStateException("Every JDK has RSA", e);
    }
    rows.removeBefore(tenant, generation - KEPT + 1);
    return rows.newestFirst(tenant);
  }

  private static String owner(int generation) {
    return "issuer key " + generation;
  }
}
