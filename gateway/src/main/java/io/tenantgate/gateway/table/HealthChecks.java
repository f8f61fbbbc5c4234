package io.tenantgate.gateway.table;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.tenantgate.gateway.pool.ServerPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Flux;

/** Checks every pool's servers, and reports what it finds as a metric. */
@Component
final class HealthChecks {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private final RoutingTable table;
  private final MultiGauge gauge;

  HealthChecks(RoutingTable table, MeterRegistry meters) {
    this.table = table;
    this.gauge =
        MultiGauge.builder("tenantgate.pool.server.up")
            .description("1 while this gateway sends requests to the server")
            .register(meters);
  }

  @Scheduled(fixedDelay = 1000)
  void run() {
    Flux.fromIterable(table.pools()).flatMap(pool -> pool.check(TIMEOUT), 64).blockLast();
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    for (ServerPool pool : table.pools()) {
      pool.servers()
          .forEach(
              server ->
                  rows.add(
                      MultiGauge.Row.of(
                          Tags.of("pool", pool.name(), "server", server.origin().value()),
                          server.isHealthy() ? 1 : 0)));
    }
    gauge.register(rows, true);
  }
}
