package io.tenantgate.auth.foundation.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.security.crypto.encrypt.AesGcmBytesEncryptor;
import org.springframework.security.crypto.encrypt.BytesEncryptor;
import org.springframework.stereotype.Component;

/**
 * Encrypts with AES-256-GCM under the configured key. A sealed text is {@code keyId.ciphertext},
 * and contains its owner's name, so that it is rejected in any other row.
 */
@Component
public final class SecretEncryptor {
  private record Key(String prefix, BytesEncryptor cipher) {
    static Key from(String setting) {
      byte[] bytes = Base64.getUrlDecoder().decode(Secrets.mac(setting, "encryption"));
      return new Key(
          Secrets.mac(setting, "key id").substring(0, 8) + ".",
          AesGcmBytesEncryptor.withSecretKey(new SecretKeySpec(bytes, "AES")).build());
    }
  }

  private final List<Key> keys;

  SecretEncryptor(AuthSettings settings) {
    keys =
        Stream.of(settings.encryptionKey(), settings.previous().encryptionKey())
            .filter(key -> !key.isEmpty())
            .map(Key::from)
            .toList();
  }

  public String seal(TenantId tenant, String owner, String secret) {
    return encrypt(label(tenant, owner) + secret);
  }

  public String open(TenantId tenant, String owner, String sealed) {
    String text =
        decrypt(sealed)
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "A stored secret of "
                            + tenant
                            + " is under neither tenantgate.encryption-key nor tenantgate.previous.encryption-key"));
    String label = label(tenant, owner);
    if (!text.startsWith(label)) {
      throw new IllegalStateException("A stored secret of " + tenant + " belongs to another row");
    }
    return text.substring(label.length());
  }

  /** Re-encrypts under the current key. Empty if no configured key decrypts it. */
  Optional<String> reseal(String sealed) {
    return decrypt(sealed).map(this::encrypt);
  }

  boolean isCurrent(String sealed) {
    return sealed.startsWith(keys.get(0).prefix);
  }

  private String encrypt(String text) {
    Key key = keys.get(0);
    return key.prefix
        + Base64.getEncoder().encodeToString(key.cipher.encrypt(text.getBytes(UTF_8)));
  }

  private Optional<String> decrypt(String sealed) {
    return keys.stream()
        .filter(key -> sealed.startsWith(key.prefix))
        .findFirst()
        .map(
            key ->
                key.cipher.decrypt(
                    Base64.getDecoder().decode(sealed.substring(key.prefix.length()))))
        .map(bytes -> new String(bytes, UTF_8));
  }

  private static String label(TenantId tenant, String owner) {
    return tenant + "\n" + owner + "\n";
  }
}
