package io.tenantgate.system.upgrade;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A release's MySQL dump, Redis keys, and the cookies and secrets that go with them, all of a
 * throwaway installation. Loading moves every time in them on, as if they had just been stored.
 */
record Fixture(Path folder) {
  static final Path ALL = Workspace.HOME.resolve("system-tests/src/test/resources/fixtures");
  static final String ENCRYPTION_KEY = "the-encryption-key-of-every-fixture";
  private static final Pattern MILLIS = Pattern.compile("(?<![\\w+/-])[12]\\d{12}(?![\\w+/-])");

  JsonNode facts() throws IOException {
    return JsonMapper.shared().readTree(Files.readString(folder.resolve("facts.json")));
  }

  void save(Deployment deployment, Map<String, Object> facts) throws IOException {
    Files.createDirectories(folder);
    Files.copy(
        new SqlTools(deployment.mariaDb(), Workspace.freshFolder("fixture-tools")).dump(),
        folder.resolve("mysql.sql"));
    Map<String, Object> keys = new TreeMap<>();
    deployment
        .inspect()
        .redis(
            redis -> {
              for (String key : redis.keys("tg:*")) {
                if (key.matches("tg:(sessions:.*|\\{_}:(tenants|pools))")) {
                  keys.put(key, Map.of("hash", new TreeMap<>(redis.hgetall(key))));
                } else if (key.matches("tg:(principals|expiries):.*")) {
                  keys.put(
                      key,
                      Map.of(
                          "zset",
                          redis.zrangeWithScores(key, 0, -1).stream()
                              .collect(
                                  Collectors.toMap(
                                      entry -> entry.getValue(),
                                      entry -> (long) entry.getScore()))));
                }
              }
              return keys.put("tg:{_}:revision", Map.of("string", redis.get("tg:{_}:revision")));
            });
    facts.put("savedAt", System.currentTimeMillis());
    for (var file : Map.of("redis.json", keys, "facts.json", facts).entrySet()) {
      Files.writeString(
          folder.resolve(file.getKey()), Json.of(file.getValue()).toPrettyString() + "\n");
    }
  }

  void load(Deployment deployment) throws IOException, SQLException {
    new SqlTools(deployment.mariaDb(), folder).restore(movedOn("mysql.sql"));
    JsonNode keys = JsonMapper.shared().readTree(movedOn("redis.json"));
    deployment
        .inspect()
        .redis(
            redis -> {
              for (var key : keys.properties()) {
                key.getValue()
                    .path("hash")
                    .properties()
                    .forEach(
                        field ->
                            redis.hset(key.getKey(), field.getKey(), field.getValue().asString()));
                key.getValue()
                    .path("zset")
                    .properties()
                    .forEach(
                        entry ->
                            redis.zadd(key.getKey(), entry.getValue().asDouble(), entry.getKey()));
                key.getValue()
                    .optional("string")
                    .ifPresent(value -> redis.set(key.getKey(), value.asString()));
              }
              return keys;
            });
  }

  private String movedOn(String file) throws IOException {
    long age = System.currentTimeMillis() - facts().path("savedAt").asLong();
    return MILLIS
        .matcher(Files.readString(folder.resolve(file)))
        .replaceAll(time -> Long.toString(Long.parseLong(time.group()) + age));
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
