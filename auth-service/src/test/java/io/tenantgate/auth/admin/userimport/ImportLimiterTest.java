package io.tenantgate.auth.admin.userimport;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ImportLimiterTest {
  final ImportLimiter limiter = new ImportLimiter();

  @Test
  void twoRunAtOnce() {
    List<ImportLimiter.Place> open = open("a", "b", "c");
    open.get(0).run();
    open.get(1).run();
    assertThatThrownBy(open.get(2)::run).hasMessage("busy");
    assertThatThrownBy(() -> open("d")).hasMessage("busy");
    open.get(0).close();
    open.get(2).run();
  }

  @Test
  void sixMayArriveAndTwoOfATenant() {
    List<ImportLimiter.Place> open = open("a", "a");
    assertThatThrownBy(() -> open("a")).hasMessage("busy");
    open("b", "c", "d", "e");
    assertThatThrownBy(() -> open("f")).hasMessage("busy");
    open.get(0).close();
    open("a");
  }

  private List<ImportLimiter.Place> open(String... tenants) {
    return Stream.of(tenants).map(TenantId::new).map(limiter::open).toList();
  }
}
