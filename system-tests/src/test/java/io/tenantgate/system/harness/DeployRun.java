package io.tenantgate.system.harness;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Supervisor;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One call of {@code deploy/run}, as a newcomer makes it. */
public final class DeployRun extends Child {
  private static final AtomicInteger calls = new AtomicInteger();

  private final ProcessBuilder command;
  private final int port;

  public DeployRun(Path data, int port, String... options) {
    super(new Supervisor(data.resolveSibling("output")), "deploy-run-" + calls.incrementAndGet());
    this.port = port;
    // The build that is running these tests has just made the jars.
    command = new ProcessBuilder(Workspace.HOME.resolve("deploy/run").toString(), "--no-build");
    command.command().addAll(List.of("--data", data.toString(), "--port", Integer.toString(port)));
    command.command().addAll(List.of(options));
    command.environment().keySet().removeIf(name -> name.startsWith("TENANTGATE_"));
    with(
        Map.of(
            "JAVA_TOOL_OPTIONS",
            Workspace.QUICK_JVM + " " + String.join(" ", UnusualMachine.JVM_OPTIONS)));
  }

  public DeployRun with(Map<String, String> environment) {
    command.environment().putAll(environment);
    return this;
  }

  public URI url() {
    return URI.create("http://localhost:" + port);
  }

  public String output() {
    return log().text();
  }

  public String printedPassword(String tenant, String username) {
    return printed("(?m)^ +" + tenant + " +" + username + " +(\\S+)");
  }

  public String printedAdminToken() {
    return printed("Admin API token: (\\S+)");
  }

  @Override
  protected ProcessBuilder command() {
    return command;
  }

  @Override
  protected boolean isReady() {
    return output().contains("Tenantgate is ready at");
  }

  private String printed(String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(output());
    if (!matcher.find()) {
      throw new AssertionError("Nothing like " + pattern + " in:\n" + output());
    }
    return matcher.group(1);
  }
}
