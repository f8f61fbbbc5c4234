package io.tenantgate.gateway.assertion;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.gateway.MovableClock;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

class SigningKeysTest {
  static final Duration ROTATION = Duration.ofMinutes(30);
  static final GatewaySettings SETTINGS =
      new Binder(
              new MapConfigurationPropertySource(
                  Map.of(
                      "tenantgate.public-url",
                      "https://gate.example",
                      "tenantgate.key-rotation",
                      "30m")))
          .bindOrCreate("tenantgate", GatewaySettings.class);

  final MovableClock clock = new MovableClock();
  final HashInMemory redis = new HashInMemory();
  final SigningKeys keys = startGateway();

  @Test
  void eachKeyIsPublishedARotationBeforeItSigns() {
    for (int rotation = 0; rotation < 3; rotation++) {
      String signing = keys.current().id();
      run(Duration.ofMinutes(1));
      String cachedByAnApplication = startGateway().keySet();

      run(ROTATION.minusMinutes(2));
      assertThat(keys.current().id()).isEqualTo(signing);
      run(Duration.ofMinutes(1));

      assertThat(keys.current().id()).isNotEqualTo(signing);
      assertThat(cachedByAnApplication).contains(keys.current().id());
    }
  }

  @Test
  void aRetiredKeyOutlivesItsAssertionsAndIsThenRemoved() {
    String retired = keys.current().id();

    run(ROTATION.plus(Assertions.LIFETIME));
    assertThat(keys.keySet()).contains(retired);

    run(Assertions.LIFETIME);
    assertThat(keys.keySet()).doesNotContain(retired);
    assertThat(redis.fields).hasSize(2).doesNotContainKey(retired);
  }

  @Test
  void aStoppedGatewaysKeyOutlivesItsAssertionsAndIsThenRemoved() {
    String orphan = startGateway().current().id();

    run(Assertions.LIFETIME);
    assertThat(keys.keySet()).contains(orphan);

    run(Assertions.LIFETIME);
    assertThat(keys.keySet()).doesNotContain(orphan);
    assertThat(redis.fields).doesNotContainKey(orphan);
  }

  @Test
  void aKeyThatCouldNotBePublishedDoesNotSign() {
    run(ROTATION.minusMinutes(1));
    redis.down = true;
    run(Duration.ofMinutes(1));
    String lastPublished = keys.current().id();

    run(ROTATION.multipliedBy(2));
    assertThat(keys.current().id()).isEqualTo(lastPublished);
    assertThat(keys.keySet()).contains(lastPublished);

    redis.down = false;
    run(Duration.ofMinutes(3));
    assertThat(keys.current().id()).isNotEqualTo(lastPublished);
    assertThat(redis.fields).containsKey(keys.current().id());
  }

  @Test
  void keysArePublishedAgainAfterAFlush() {
    redis.fields.clear();

    keys.maintain();

    assertThat(redis.fields).hasSize(2).containsKey(keys.current().id());
  }

  private SigningKeys startGateway() {
    var started = new SigningKeys(redis, SETTINGS, clock);
    started.afterPropertiesSet();
    return started;
  }

  /** Lets time pass, with the scheduled maintenance once a minute. */
  private void run(Duration duration) {
    for (long minute = 0; minute < duration.toMinutes(); minute++) {
      clock.advance(Duration.ofMinutes(1));
      keys.maintain();
    }
  }
}
