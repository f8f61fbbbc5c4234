package io.tenantgate.cli.terminal;

import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLFactory;
import tools.jackson.dataformat.yaml.YAMLMapper;
import tools.jackson.dataformat.yaml.YAMLWriteFeature;
import tools.jackson.dataformat.yaml.util.StringQuotingChecker;

/** Writes YAML in which all text is quoted, so that no reader takes "no" or "007" for more. */
public final class Yaml {
  private static final class QuotedNames extends StringQuotingChecker.Default {
    private static final long serialVersionUID = 1;

    @Override
    public boolean needToQuoteName(String name) {
      return !name.matches("[A-Za-z][\\w-]*") || super.needToQuoteName(name);
    }
  }

  private static final YAMLMapper MAPPER =
      new YAMLMapper(
          YAMLFactory.builder()
              .stringQuotingChecker(new QuotedNames())
              .disable(YAMLWriteFeature.WRITE_DOC_START_MARKER)
              .disable(YAMLWriteFeature.SPLIT_LINES)
              .enable(YAMLWriteFeature.INDENT_ARRAYS_WITH_INDICATOR)
              .build());

  private Yaml() {}

  public static String write(JsonNode document) {
    return Printable.document(MAPPER.writeValueAsString(document));
  }
}
