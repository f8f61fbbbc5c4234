package io.tenantgate.auth.directory.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;

/** Gives canned replies on loopback, and keeps each line as it came, read as UTF-8. */
final class ScriptedSmtpServer implements AutoCloseable {
  static final String SILENCE = "";

  final List<String> inClearText = new CopyOnWriteArrayList<>();
  final List<String> underTls = new CopyOnWriteArrayList<>();

  private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
  private final Map<String, String> replies =
      new ConcurrentHashMap<>(
          Map.of(
              "greeting", "220 ready",
              "STARTTLS", "220 go on",
              "AUTH", "235 welcome",
              "DATA", "354 go on",
              "QUIT", "221 bye"));
  private volatile SSLContext tls;

  ScriptedSmtpServer() throws IOException {
    new Thread(this::serve, "scripted-smtp").start();
  }

  int port() {
    return listener.getLocalPort();
  }

  /** The step is a command, "greeting", "EHLO under TLS", or "." for the end of the content. */
  ScriptedSmtpServer answering(String step, String reply) {
    replies.put(step, reply);
    return this;
  }

  ScriptedSmtpServer offering(String extension) {
    return answering("EHLO", "250-hello\r\n250 " + extension);
  }

  ScriptedSmtpServer withStartTls(SSLContext context) {
    tls = context;
    return offering("STARTTLS");
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void serve() {
    while (!listener.isClosed()) {
      try (Socket socket = listener.accept()) {
        reply(socket, "greeting");
        if (converse(socket, inClearText, "EHLO")) {
          converse(
              tls.getSocketFactory().createSocket(socket, null, true), underTls, "EHLO under TLS");
        }
      } catch (IOException e) {
        // The client has hung up, as it does on a certificate that it distrusts.
      }
    }
  }

  /** Answers whether TLS is to begin. */
  private boolean converse(Socket socket, List<String> heard, String hello) throws IOException {
    var lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
    boolean content = false;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      heard.add(new String(line.getBytes(ISO_8859_1), UTF_8));
      if (!content || line.equals(".")) {
        String command = line.split(" ", 2)[0];
        String reply = reply(socket, command.equals("EHLO") ? hello : command);
        content = reply.startsWith("354");
        if (command.equals("STARTTLS") && reply.startsWith("220")) {
          return true;
        }
      }
    }
    return false;
  }

  private String reply(Socket socket, String step) throws IOException {
    String reply = replies.getOrDefault(step, "250 ok");
    if (!reply.equals(SILENCE)) {
      socket.getOutputStream().write((reply + "\r\n").getBytes(UTF_8));
    }
    return reply;
  }
}
