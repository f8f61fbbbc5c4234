package io.tenantgate.auth.foundation.availability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.data.redis.RedisConnectionFailureException;
import org.springframework.data.redis.connection.RedisClusterConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

class MonitoredRedisTest {
  // A cluster has no pause for everyone, so no clock is involved. The factory is never started.
  final MonitoredRedis redis =
      new MonitoredRedis(
          new LettuceConnectionFactory(new RedisClusterConfiguration(List.of("127.0.0.1:1"))));

  @AfterEach
  void endRequest() {
    redis.endRequest();
  }

  @Test
  void aRequestWaitsOutOneTimeoutAndTheNextStartsAfresh() {
    redis.beginRequest();
    timeOut();

    assertThatThrownBy(() -> redis.watch(() -> "sent"))
        .isInstanceOf(RedisConnectionFailureException.class);
    assertThatThrownBy(() -> redis.hasKey("key"))
        .isInstanceOf(RedisConnectionFailureException.class);

    redis.endRequest();
    redis.beginRequest();
    assertThat(redis.watch(() -> "sent")).isEqualTo("sent");
  }

  @Test
  void aBackgroundJobGoesOnToOtherShards() {
    timeOut();

    assertThat(redis.watch(() -> "sent")).isEqualTo("sent");
  }

  private void timeOut() {
    assertThatThrownBy(
            () ->
                redis.watch(
                    () -> {
                      throw new QueryTimeoutException("no answer");
                    }))
        .isInstanceOf(QueryTimeoutException.class);
  }
}
