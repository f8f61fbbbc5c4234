package io.tenantgate.gateway.assertion;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import io.tenantgate.common.format.Secrets;
import java.math.BigInteger;
import java.util.Base64;
import java.util.Map;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;

/**
 * A new ES256 key. It signs with Bouncy Castle, which precomputes multiples of the curve's base
 * point. JDK 17 does not, and its signature would be most of the cost of a session's first request.
 */
final class SigningKey {
  private static final ECDomainParameters P256 =
      new ECDomainParameters(CustomNamedCurves.getByName("secp256r1"));
  private static final Base64.Encoder TEXT = Base64.getUrlEncoder().withoutPadding();

  private final ECKey publicHalf;
  private final ECPrivateKeyParameters privateHalf;
  private final String header;

  SigningKey() {
    ECKey key = generate();
    BigInteger secret = key.getD().decodeToBigInteger();
    publicHalf = key.toPublicJWK();
    privateHalf = new ECPrivateKeyParameters(secret, P256);
    header =
        new JWSHeader.Builder(JWSAlgorithm.ES256)
            .type(JOSEObjectType.JWT)
            .keyID(key.getKeyID())
            .build()
            .toBase64URL()
            .toString();
  }

  String id() {
    return publicHalf.getKeyID();
  }

  Map<String, Object> publicJwk() {
    return publicHalf.toJSONObject();
  }

  /** Returns the JWT in its compact form (RFC 7515, 7.1). */
  String sign(String claims) {
    String content = header + "." + TEXT.encodeToString(claims.getBytes(UTF_8));
    byte[] bytes = content.getBytes(UTF_8);
    // RFC 7518, 3.4: R and S side by side, not DER.
    DSADigestSigner signer =
        new DSADigestSigner(new ECDSASigner(), new SHA256Digest(), PlainDSAEncoding.INSTANCE);
    signer.init(true, privateHalf);
    signer.update(bytes, 0, bytes.length);
    return content + "." + TEXT.encodeToString(signer.generateSignature());
  }

  private static ECKey generate() {
    try {
      return new ECKeyGenerator(Curve.P_256)
          .keyUse(KeyUse.SIGNATURE)
          .algorithm(JWSAlgorithm.ES256)
          .keyID(Secrets.random128())
          .generate();
    } catch (JOSEException e) {
      throw new IllegalStateException("This JVM cannot make a P-256 key", e);
    }
  }
}
