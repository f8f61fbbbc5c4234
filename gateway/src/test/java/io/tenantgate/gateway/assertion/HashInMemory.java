package io.tenantgate.gateway.assertion;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.redis.RedisConnectionFailureException;
import org.springframework.data.redis.core.HashOperations;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;

/** Stands in for Redis as far as {@link SigningKeys} uses it: one hash. */
final class HashInMemory extends StringRedisTemplate {
  final Map<Object, Object> fields = new HashMap<>();
  boolean down;

  /** As {@code put.lua}. */
  @Override
  public <T> @Nullable T execute(RedisScript<T> script, List<String> keys, Object... arguments) {
    fields.put(arguments[0], arguments[1]);
    return null;
  }

  @Override
  @SuppressWarnings("unchecked")
  public <K, V> HashOperations<String, K, V> opsForHash() {
    if (down) {
      throw new RedisConnectionFailureException("down");
    }
    return (HashOperations<String, K, V>)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {HashOperations.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "entries" -> Map.copyOf(fields);

                  case "delete" -> fields.remove(((Object[]) arguments[1])[0]) == null ? 0L : 1L;
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }
}
