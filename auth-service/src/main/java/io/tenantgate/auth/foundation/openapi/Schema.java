package io.tenantgate.auth.foundation.openapi;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.Assert;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * A schema of {@code openapi.yaml}. A limit or default that is stated there stands nowhere else:
 * the server reads it through this class, and the command line from the served description.
 */
public record Schema(JsonNode node) {
  static final JsonNode DESCRIPTION = load();

  /** For input that has no schema of its own, such as a query. */
  public static final Schema NONE = new Schema(JsonNodeFactory.instance.objectNode());

  public static Schema named(String name) {
    return new Schema(DESCRIPTION.requiredAt("/components/schemas/" + name));
  }

  /** A property, or an entry of a dictionary. */
  public Schema field(String name) {
    JsonNode property = keyword("properties").path(name);
    return new Schema(property.isMissingNode() ? keyword("additionalProperties") : property);
  }

  public Schema items() {
    return new Schema(keyword("items"));
  }

  /** Such as {@code maxItems}. It fails if the schema does not state it. */
  public int limit(String name) {
    return required(name).intValue();
  }

  public JsonNode required(String name) {
    JsonNode value = keyword(name);
    Assert.state(!value.isMissingNode(), () -> "openapi.yaml gives no " + name + " in " + node);
    return value;
  }

  /** In OpenAPI 3.1 the keywords beside a reference count too, and first. */
  public JsonNode keyword(String name) {
    return node.has(name) || !node.has("$ref")
        ? node.path(name)
        : new Schema(DESCRIPTION.at(node.path("$ref").asString().substring(1))).keyword(name);
  }

  private static JsonNode load() {
    var options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    try (InputStream yaml = new ClassPathResource("openapi.yaml").getInputStream()) {
      return JsonMapper.shared()
          .valueToTree(new Yaml(new SafeConstructor(options)).<Object>load(yaml));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
