package io.tenantgate.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/**
 * The API only grows. {@code openapi-released.yaml} is the description as last released; replace it
 * with a copy of {@code openapi.yaml} at each release.
 */
class CompatibilityIT {
  final JsonNode released = load();

  @Test
  void keepsAllThatWasReleased() {
    JsonNode served = Description.served(Deployment.shared()).json();

    assertThat(Breaks.between(new Description(released), new Description(served))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          /paths                                    | /auth/api/csrf |                    | GET /auth/api/csrf is gone
          /paths/~1auth~1api~1me/get/responses      | 401            |                    | responses 401 is gone
          /components/schemas/Me/properties         | roles          |                    | properties roles is gone
          /components/schemas/Me/properties/userId  | type           | 'integer'          | userId type changed
          /components/schemas/Me                    | required       | ['tenant']         | "required ""roles"" is gone"
          /components/schemas/SignInMethod          | enum           | ['password']       | "enum ""basic"" is gone"
          /components/parameters/cursor             | name           | 'after'            | query:cursor is gone
          /components/parameters/cursor             | required       | true               | required is a new demand
          /components/schemas/SignIn                | required       | ['next']           | "required ""next"" is a new demand"
          /components/schemas/SignIn/properties/next | maxLength     | 9                  | maxLength is a new demand
          """)
  void noticesALossOrAChange(String object, String field, String value, String finding) {
    JsonNode changed = released.deepCopy();
    if (value == null) {
      changed.withObject(object).remove(field);
    } else {
      changed.withObject(object).set(field, Json.of(value));
    }

    assertThat(Breaks.between(new Description(released), new Description(changed)))
        .anyMatch(each -> each.contains(finding));
  }

  @Test
  void allowsAdditionsAndBetterWords() {
    JsonNode grown = released.deepCopy();
    grown
        .withObject("/components/schemas/UserDocument/properties/phone")
        .put("type", "string")
        .put("maxLength", 20);
    grown.withArray("/components/schemas/ErrorCode/enum").add("new_reason");
    grown.withObject("/components/responses/NotFound").put("description", "Other words.");

    assertThat(Breaks.between(new Description(released), new Description(grown))).isEmpty();
  }

  private static JsonNode load() {
    Object document =
        new Yaml().load(CompatibilityIT.class.getResourceAsStream("/openapi-released.yaml"));
    return Json.of(document);
  }
}
