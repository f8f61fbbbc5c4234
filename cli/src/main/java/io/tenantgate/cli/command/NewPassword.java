package io.tenantgate.cli.command;

import io.tenantgate.cli.api.Resource;
import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.cli.file.Input;
import io.tenantgate.cli.terminal.Terminal;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Where a password comes from. Never from an argument, which {@code ps} and the history show. */
final class NewPassword {
  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Holds the password; - is standard input.")
  @Nullable Path file;

  @Option(names = "--generate-password", description = "Make a random password, and print it.")
  boolean generate;

  @Option(names = "--must-change", description = "The user chooses another at the next sign-in.")
  boolean mustChange;

  private @Nullable String generated;

  /** Puts the password in a user's document, and asks for it if no option gave it. */
  void addTo(ObjectNode user, Context context, TenantId tenant) {
    if (generate && file != null) {
      throw new Failure(Exit.USAGE, "Give --password-file or --generate-password, not both.");
    }
    if (generate) {
      int least =
          context.api().get(Resource.tenant(tenant)).at("/signIn/passwordMinLength").asInt(0);
      generated =
          Stream.generate(Secrets::random256)
              .limit(4)
              .collect(Collectors.joining())
              .substring(0, Math.max(24, least));
    }
    String password =
        generated != null
            ? generated
            : file != null ? new Input(file).secret() : ask(context.terminal());
    user.put("password", password).put("passwordExpired", mustChange);
  }

  /** Reports the saved user, with the password if it was generated. */
  void report(JsonNode user, String sentence, Terminal terminal) {
    if (generated == null) {
      terminal.result(user, sentence);
    } else {
      terminal.result(
          user.asObject().put("password", generated), sentence, "Password: " + generated);
    }
  }

  private static String ask(Terminal terminal) {
    String password =
        terminal
            .askSecret("New password")
            .orElseThrow(
                () ->
                    new Failure(
                        Exit.USAGE,
                        "A password is needed. Give --password-file or --generate-password."));
    if (!terminal.askSecret("Once more").equals(Optional.of(password))) {
      throw new Failure(Exit.INVALID, "The two passwords differ. Nothing was changed.");
    }
    return password;
  }
}
