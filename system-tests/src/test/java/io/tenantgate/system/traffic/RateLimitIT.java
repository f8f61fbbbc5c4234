package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It counts requests per second, and Redis's commands.")
class RateLimitIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final Client client = acme.addUser("alice").signIn();

  @Test
  void theRateLimitHoldsAcrossGatewaysWithFewRedisCalls() {
    // Cold code would not send fast enough to reach the limit.
    flood(Duration.ofSeconds(1));
    Ops.change(acme, "{routing: {rateLimit: {perSecond: 50, burst: 50}}}");
    long callsBefore = bucketCalls();
    long start = System.nanoTime();

    List<Response> answers = flood(Duration.ofSeconds(5));

    double allowed = 50 + 50 * (System.nanoTime() - start) / 1e9;
    assertThat((double) answers.stream().filter(answer -> answer.status() == 200).count())
        .isBetween(allowed * 0.9, allowed * 1.1);
    assertThat(answers)
        .filteredOn(answer -> answer.status() != 200)
        .isNotEmpty()
        .allSatisfy(
            refused ->
                assertThat(refused).isProblem(429, "rate_limited").hasHeader("Retry-After", "1"));
    assertThat(bucketCalls() - callsBefore)
        .as("Redis calls for %d requests", answers.size())
        .isBetween(1L, 200L);

    Ops.change(acme, "{routing: {rateLimit: null}}");
    assertThat(flood(Duration.ofMillis(500))).allMatch(answer -> answer.status() == 200);
  }

  private List<Response> flood(Duration duration) {
    Instant end = Instant.now().plus(duration);
    return inParallel(
            4,
            thread -> {
              Client device = client.via(deployment.gateways().get(thread % 2));
              return Stream.generate(() -> device.get("/"))
                  .takeWhile(answer -> Instant.now().isBefore(end))
                  .toList();
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** While nobody signs in, only the bucket's script runs {@code PEXPIRE}, once a call. */
  private long bucketCalls() {
    String statistics = deployment.inspect().redis(redis -> redis.info("commandstats"));
    Matcher calls = Pattern.compile("cmdstat_pexpire:calls=(\\d+)").matcher(statistics);
    return calls.find() ? Long.parseLong(calls.group(1)) : 0;
  }
}
