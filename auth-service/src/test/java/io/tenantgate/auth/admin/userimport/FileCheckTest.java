package io.tenantgate.auth.admin.userimport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.tenant.SignInPolicy;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

class FileCheckTest {
  final FileCheck check = new FileCheck(new TenantId("acme"), SignInPolicy.DEFAULT, rows -> {});

  @Test
  void limitsRows() {
    for (int line = 1; line <= 250_000; line++) {
      check.row(line, user(line));
    }
    assertThat(check.mistakes()).isEmpty();

    assertThatThrownBy(() -> check.row(250_001, user(250_001)))
        .isInstanceOf(BadFile.class)
        .hasMessageContaining("more than 250000 rows");
  }

  /** Passwords that are too short count too, and spare the test the slow estimate of strength. */
  @Test
  void limitsPasswords() {
    for (int line = 1; line <= 10_000; line++) {
      check.row(line, user(line).put("password", "short"));
    }
    check.row(10_001, user(10_001));

    assertThatThrownBy(
            () -> check.row(10_002, user(10_002).put("password", "correct horse battery")))
        .isInstanceOf(BadFile.class)
        .hasMessageContaining("more than 10000 passwords");
  }

  private static ObjectNode user(int number) {
    return JsonNodeFactory.instance.objectNode().put("username", "u" + number);
  }
}
