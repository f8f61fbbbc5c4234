package io.tenantgate.common.check;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Checks the stores at start and every five seconds, and reports in the log, the health details and
 * a metric. It stays UP: all instances share the stores, so taking one out of service helps no one.
 */
@Component("stores")
public final class StoreMonitor implements HealthIndicator {
  private static final Logger LOG = LoggerFactory.getLogger(StoreMonitor.class);

  private final List<StoreCheck> checks;
  private final MultiGauge risks;
  private volatile List<Finding> latest = List.of();

  StoreMonitor(List<StoreCheck> checks, MeterRegistry meters) {
    this.checks = checks;
    this.risks =
        MultiGauge.builder("tenantgate.store.risk")
            .description("0 if a check finds nothing, 1 for a warning, 2 for an error")
            .register(meters);
  }

  public List<Finding> checkNow() {
    return checks.stream().flatMap(check -> check.run().stream()).toList();
  }

  @Scheduled(fixedDelay = 5000)
  void refresh() {
    List<Finding> now = checkNow();
    for (Finding finding : now) {
      Finding.Level before =
          latest.stream()
              .filter(old -> old.check().equals(finding.check()))
              .map(Finding::level)
              .findFirst()
              .orElse(Finding.Level.OK);
      if (finding.level() != before && finding.level() == Finding.Level.OK) {
        LOG.info("Check {} passes again", finding.check());
      } else if (finding.level() != before) {
        LOG.warn("Check {}: {}", finding.check(), finding.message());
      }
    }
    latest = now;
    risks.register(
        now.stream()
            .<MultiGauge.Row<?>>map(
                finding -> MultiGauge.Row.of(Tags.of("check", finding.check()), severity(finding)))
            .toList(),
        true);
  }

  @Override
  public Health health() {
    Health.Builder health = Health.up();
    latest.forEach(
        finding ->
            health.withDetail(
                finding.check(),
                Map.of("level", finding.level(), "detail", finding.message().toString())));
    return health.build();
  }

  private static int severity(Finding finding) {
    return switch (finding.level()) {
      case OK -> 0;
      case WARNING -> 1;
      case ERROR -> 2;
    };
  }
}
