package io.tenantgate.system.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;
import org.jspecify.annotations.Nullable;

/** A certificate authority made for one test, and the certificates that it issues. */
public final class Certificates {
  private static final SecureRandom RANDOM = new SecureRandom();

  /** A certificate with its keys, and the authorities between it and the root. */
  public record Issued(
      X509Certificate certificate, KeyPair keys, List<X509Certificate> intermediates) {
    public String pem() {
      try {
        return armour("CERTIFICATE", certificate.getEncoded());
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException(e);
      }
    }

    List<X509Certificate> chain() {
      return Stream.concat(Stream.of(certificate), intermediates.stream()).toList();
    }

    public String keyPem() {
      return armour("PRIVATE KEY", keys.getPrivate().getEncoded());
    }

    public Path pemFile(Path folder) {
      return write(folder.resolve(certificate.getSerialNumber() + ".crt"), pem());
    }

    public Path keyFile(Path folder) {
      return write(folder.resolve(certificate.getSerialNumber() + ".key"), keyPem());
    }
  }

  private final X500Name name;
  private final KeyPair keys = newKeys();
  private final Issued root;
  private final List<X509Certificate> chain;

  public Certificates(String authorityName) {
    this(authorityName, null);
  }

  private Certificates(String authorityName, @Nullable Certificates parent) {
    name = named(authorityName);
    root =
        parent == null
            ? new Issued(sign(name, name, keys, keys, tomorrow(), null), keys, List.of())
            : parent.issue(name, keys, tomorrow(), null);
    chain = parent == null ? List.of() : root.chain();
  }

  /** An intermediate authority under this one. */
  public Certificates subordinate(String authorityName) {
    return new Certificates(authorityName, this);
  }

  /** The authority's own certificate. */
  public String pem() {
    return root.pem();
  }

  public Path pemFile(Path folder) {
    return root.pemFile(folder);
  }

  /** For a server with these host names or IP addresses. */
  public Issued server(String... hosts) {
    GeneralName[] names =
        Stream.of(hosts)
            .map(
                host ->
                    new GeneralName(
                        IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName,
                        host))
            .toArray(GeneralName[]::new);
    return issue(named(hosts[0]), newKeys(), tomorrow(), KeyPurposeId.id_kp_serverAuth, names);
  }

  public Issued client(String commonName, String... emails) {
    GeneralName[] names =
        Stream.of(emails)
            .map(email -> new GeneralName(GeneralName.rfc822Name, email))
            .toArray(GeneralName[]::new);
    return issue(named(commonName), newKeys(), tomorrow(), KeyPurposeId.id_kp_clientAuth, names);
  }

  public Issued expiredClient(String commonName) {
    Instant past = Instant.now().minus(Duration.ofHours(1));
    return issue(named(commonName), newKeys(), past, KeyPurposeId.id_kp_clientAuth);
  }

  /** Trusts this authority alone, and presents no certificate. */
  public SSLContext sslContext() {
    return sslContext(null);
  }

  /**
   * Trusts this authority alone, and presents a certificate, which any authority may have issued.
   */
  public SSLContext sslContext(@Nullable Issued own) {
    try {
      char[] password = "unused".toCharArray();
      KeyStore trusted = emptyStore();
      trusted.setCertificateEntry("authority", root.certificate());
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      KeyStore held = emptyStore();
      if (own != null) {
        held.setKeyEntry(
            "own", own.keys().getPrivate(), password, own.chain().toArray(X509Certificate[]::new));
      }
      var identity = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      identity.init(held, password);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private Issued issue(
      X500Name subject,
      KeyPair subjectKeys,
      Instant notAfter,
      @Nullable KeyPurposeId purpose,
      GeneralName... otherNames) {
    return new Issued(
        sign(name, subject, keys, subjectKeys, notAfter, purpose, otherNames), subjectKeys, chain);
  }

  /** Without a purpose, the certificate is an authority's. */
  private static X509Certificate sign(
      X500Name issuer,
      X500Name subject,
      KeyPair issuerKeys,
      KeyPair subjectKeys,
      Instant notAfter,
      @Nullable KeyPurposeId purpose,
      GeneralName... otherNames) {
    try {
      var builder =
          new JcaX509v3CertificateBuilder(
              issuer,
              new BigInteger(63, RANDOM),
              Date.from(Instant.now().minus(Duration.ofDays(1))),
              Date.from(notAfter),
              subject,
              subjectKeys.getPublic());
      builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(purpose == null));
      if (purpose != null) {
        builder.addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purpose));
      }
      if (otherNames.length > 0) {
        builder.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(otherNames));
      }
      var signer = new JcaContentSignerBuilder("SHA256withECDSA").build(issuerKeys.getPrivate());
      return new JcaX509CertificateConverter().getCertificate(builder.build(signer));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  private static KeyPair newKeys() {
    try {
      var generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static X500Name named(String commonName) {
    return new X500NameBuilder().addRDN(BCStyle.CN, commonName).build();
  }

  private static Instant tomorrow() {
    return Instant.now().plus(Duration.ofDays(1));
  }

  private static String armour(String label, byte[] der) {
    String text = Base64.getMimeEncoder(64, "\n".getBytes(US_ASCII)).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + text + "\n-----END " + label + "-----\n";
  }

  private static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
