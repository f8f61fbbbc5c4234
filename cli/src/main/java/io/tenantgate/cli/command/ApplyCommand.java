package io.tenantgate.cli.command;

import io.tenantgate.cli.apply.Plan;
import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.cli.file.Input;
import io.tenantgate.cli.terminal.Terminal;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.node.ObjectNode;

/** {@code tenantgate apply}. */
@Command(name = "apply", description = "Make pools and tenants as a YAML file says.")
public final class ApplyCommand implements Callable<Integer> {
  @Option(
      names = {"-f", "--file"},
      required = true,
      paramLabel = "FILE",
      description = "- is standard input.")
  Path file = Path.of("-");

  @Option(names = "--dry-run", description = "Show the difference, and change nothing.")
  boolean dryRun;

  @Option(
      names = "--exit-code",
      description = "With --dry-run: exit with 9 if there is a difference.")
  boolean exitCode;

  @Option(
      names = "--prune",
      description = "Also delete the pools and tenants that the file's sections do not list.")
  boolean prune;

  private final Context context;

  public ApplyCommand(Context context) {
    this.context = context;
  }

  @Override
  public Integer call() {
    if (exitCode && !dryRun) {
      throw new Failure(Exit.USAGE, "--exit-code needs --dry-run.");
    }
    Plan plan = Plan.of(context.api(), new Input(file), prune);
    Terminal terminal = context.terminal();
    ObjectNode result = plan.json().put("dryRun", dryRun);
    if (!context.json) {
      terminal.result(result, plan.lines());
    }
    if (dryRun) {
      plan.consequence().ifPresent(terminal::note);
    } else {
      plan.consequence().ifPresent(context::confirm);
      plan.carryOut();
    }
    String form =
        dryRun
            ? "Dry run: %s to create, %s to update, %s to delete, %s unchanged."
            : "%s created, %s updated, %s deleted, %s unchanged.";
    terminal.result(
        result,
        String.format(
            form,
            result.path("created"),
            result.path("updated"),
            result.path("deleted"),
            result.path("unchanged")));
    return (exitCode && !plan.isEmpty() ? Exit.DIFFERS : Exit.OK).code();
  }
}
