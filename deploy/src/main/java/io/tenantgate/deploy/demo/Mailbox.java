package io.tenantgate.deploy.demo;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import io.tenantgate.deploy.process.Ports;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** An SMTP server on loopback that keeps what it is sent, and passes nothing on. */
public final class Mailbox implements AutoCloseable {
  /** One message, decoded. */
  public record Mail(String to, String subject, String text) {}

  private final GreenMail server;

  public Mailbox(int port) {
    ServerSetup setup = new ServerSetup(port, Ports.LOOPBACK, ServerSetup.PROTOCOL_SMTP);
    setup.setServerStartupTimeout(30_000);
    server = new GreenMail(setup);
    server.start();
  }

  /** Everything since the start. */
  public List<Mail> received() {
    return Stream.of(server.getReceivedMessages()).map(Mailbox::read).toList();
  }

  /** Prints each mail as it arrives, in the background. */
  public void print() {
    Thread printer =
        new Thread(
            () -> {
              Set<String> printed = new HashSet<>();
              while (true) {
                if (server.waitForIncomingEmail(60_000, printed.size() + 1)) {
                  Stream.of(server.getReceivedMessages())
                      .filter(message -> printed.add(idOf(message)))
                      .map(Mailbox::read)
                      .forEach(
                          mail ->
                              System.out.printf(
                                  "%nMail to %s: %s%n%n%s",
                                  mail.to, mail.subject, mail.text.indent(4)));
                }
              }
            },
            "demo-mail");
    printer.setDaemon(true);
    printer.start();
  }

  @Override
  public void close() {
    server.stop();
  }

  private static String idOf(MimeMessage message) {
    try {
      return message.getMessageID();
    } catch (MessagingException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Mail read(MimeMessage message) {
    try {
      return new Mail(
          message.getHeader("To", ","),
          message.getSubject(),
          message.getContent().toString().replace("\r\n", "\n"));
    } catch (MessagingException | IOException e) {
      throw new IllegalStateException(e);
    }
  }
}
