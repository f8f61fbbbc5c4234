package io.tenantgate.auth.foundation.address;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.io.UnsupportedEncodingException;
import org.jspecify.annotations.Nullable;

/** Whom our mail is from: an address, and perhaps a name. */
public record Sender(@Nullable String name, EmailAddress address) {
  public static Sender of(String text) {
    try {
      InternetAddress parsed = new InternetAddress(text, true);
      return new Sender(parsed.getPersonal(), EmailAddress.of(parsed.getAddress()));
    } catch (AddressException | IllegalArgumentException e) {
      throw new IllegalArgumentException("must be a sender such as Acme <no-reply@app.example>", e);
    }
  }

  public InternetAddress toInternetAddress() {
    InternetAddress from = address.toInternetAddress();
    try {
      from.setPersonal(name, UTF_8.name());
    } catch (UnsupportedEncodingException e) {
      throw new IllegalStateException(e);
    }
    return from;
  }
}
