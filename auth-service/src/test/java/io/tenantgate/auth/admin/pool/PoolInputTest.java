package io.tenantgate.auth.admin.pool;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.Pool;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class PoolInputTest {
  @Test
  void aPoolNeedsAServer() {
    var body = new Submission<Pool>(JsonMapper.shared().readTree("{\"servers\": []}").asObject());
    assertThat(Refusal.ofMistakes(PoolInput.check(body).mistakes()).errors())
        .containsExactly(new Refusal.FieldError("servers", "must list at least one server"));
  }
}
