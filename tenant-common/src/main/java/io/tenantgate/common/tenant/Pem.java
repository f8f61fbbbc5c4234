package io.tenantgate.common.tenant;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.common.format.InvalidValue;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;

/** Reads the certificates in a document's {@code ca} field. */
public final class Pem {
  private Pem() {}

  public static List<X509Certificate> certificates(String pem) {

    try {
      List<X509Certificate> certificates =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(
                  new ByteArrayInputStream(pem.replace("\uFEFF", "").getBytes(UTF_8)))
              .stream()
              .map(X509Certificate.class::cast)
              .toList();
      if (certificates.isEmpty() || pem.contains("PRIVATE KEY")) {
        throw new InvalidValue("pem");
      }
      return certificates;
    } catch (CertificateException e) {
      throw new InvalidValue("pem");
    }
  }
}
