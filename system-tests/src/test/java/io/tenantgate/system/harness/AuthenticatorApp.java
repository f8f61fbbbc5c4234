package io.tenantgate.system.harness;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.util.encoders.Base32;

/** A user's phone. Its codes come from the JDK's HMAC, not from the library that checks them. */
public final class AuthenticatorApp {
  private final String secret;
  private final List<String> recoveryCodes = new ArrayList<>();
  private long lastStep;

  public AuthenticatorApp(String secret) {
    this.secret = secret;
  }

  /** Sets one up through a client that is signed in, or on its way in. */
  public static AuthenticatorApp enrol(Client client) {
    var app =
        new AuthenticatorApp(client.post("/auth/api/me/totp", "{}").expect(200).text("/secret"));
    client
        .post("/auth/api/me/totp/confirm", Map.of("code", app.nextCode()))
        .expect(200)
        .json()
        .path("recoveryCodes")
        .forEach(code -> app.recoveryCodes.add(code.asString()));
    return app;
  }

  public String secret() {
    return secret;
  }

  /** One that has not been used. There are two at once: this step's, and the next one's. */
  public String nextCode() {
    lastStep = Math.max(lastStep + 1, Instant.now().getEpochSecond() / 30);
    return codeAt(lastStep);
  }

  public String nextRecoveryCode() {
    return recoveryCodes.remove(0);
  }

  public String codeAt(long step) {
    try {
      var mac = Mac.getInstance("HmacSHA1");
      mac.init(new SecretKeySpec(Base32.decode(secret), "HmacSHA1"));
      byte[] hash = mac.doFinal(ByteBuffer.allocate(8).putLong(step).array());
      return String.format(
          Locale.ROOT,
          "%06d",
          (ByteBuffer.wrap(hash).getInt(hash[19] & 15) & Integer.MAX_VALUE) % 1_000_000);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
