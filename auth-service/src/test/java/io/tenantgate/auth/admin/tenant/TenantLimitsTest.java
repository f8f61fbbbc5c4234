package io.tenantgate.auth.admin.tenant;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.tenantgate.common.problem.Refusal;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each field of a tenant takes its limit, and names it when refusing one more. */
class TenantLimitsTest {
  @TestFactory
  Stream<DynamicTest> fields() {
    return Stream.of(
        number(365, "'sessions': {'maxLifetime': '%dd'}"),
        number(365, "'sessions': {'rememberMe': '%dd'}"),
        number(1, "'routing': {'timeout': '%dh'}"),
        number(1_000_000, "'routing': {'rateLimit': {'perSecond': %d}}"),
        number(10_000_000, "'routing': {'rateLimit': {'perSecond': 1, 'burst': %d}}"),
        list(20, "'routing': {'targets': [%s]}", "{'pool': 'p%d'}"::formatted),
        list(100, "'cors': {'origins': [%s]}", "'https://o%d.example'"::formatted),
        list(200, "'routing': {'rules': [%s]}", "{'path': '/p%d'}"::formatted),
        limit(512, n -> "'routing': {'rules': [{'path': '/" + "p".repeat(n - 1) + "'}]}"),
        list(20, rule("methods"), i -> "'M" + (char) ('A' + i) + "'"),
        list(100, rule("roles"), "'r%d'"::formatted),
        list(100, rule("permissions"), "'p%d'"::formatted),
        list(200, "'permissions': {'r': [%s]}", "'p%d'"::formatted));
  }

  static DynamicTest limit(int limit, IntFunction<String> field) {
    return dynamicTest(
        field.apply(1),
        () -> {
          Refusal past = catchThrowableOfType(Refusal.class, () -> read(field.apply(limit + 1)));
          assertThat(past.errors().get(0).reason().replace(",", "")).contains("" + limit);
          assertThatCode(() -> read(field.apply(limit))).doesNotThrowAnyException();
        });
  }

  static DynamicTest number(int limit, String field) {
    return limit(limit, field::formatted);
  }

  static DynamicTest list(int limit, String field, IntFunction<String> item) {
    return limit(
        limit, n -> field.formatted(IntStream.range(0, n).mapToObj(item).collect(joining(","))));
  }

  static String rule(String list) {
    return "'routing': {'rules': [{'path': '/', '" + list + "': [%s]}]}";
  }

  static void read(String field) {
    TenantInputTest.read(("{'name': 'Acme', " + field + "}").replace('\'', '"'));
  }
}
