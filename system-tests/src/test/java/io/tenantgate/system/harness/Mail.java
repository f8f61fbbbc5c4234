package io.tenantgate.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.demo.Mailbox;
import io.tenantgate.deploy.process.Ports;
import java.util.List;

/** A deployment's SMTP server. */
public final class Mail {
  private final int port = Ports.free();
  private Mailbox mailbox = new Mailbox(port);

  int port() {
    return port;
  }

  public void stop() {
    mailbox.close();
  }

  /** With no mail. */
  public void start() {
    mailbox = new Mailbox(port);
  }

  public List<Mailbox.Mail> to(String address) {
    return mailbox.received().stream().filter(mail -> mail.to().equalsIgnoreCase(address)).toList();
  }

  /** Waits for a mail with these words in its subject, and answers the latest. */
  public Mailbox.Mail await(String address, String subject) {
    Timing.eventually(
        () -> assertThat(to(address)).anyMatch(mail -> mail.subject().contains(subject)));
    return to(address).stream()
        .filter(mail -> mail.subject().contains(subject))
        .reduce((first, last) -> last)
        .orElseThrow();
  }

  public String awaitLink(String address, String subject) {
    return await(address, subject)
        .text()
        .lines()
        .filter(line -> line.startsWith("http"))
        .findFirst()
        .orElseThrow();
  }
}
