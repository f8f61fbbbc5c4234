package io.tenantgate.gateway.assertion;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import org.springframework.data.redis.RedisConnectionFailureException;
import org.springframework.data.redis.core.HashOperations;
import org.springframework.data.redis.core.StringRedisTemplate;

/** Stands in for Redis as far as {@link SigningKeys} uses it: one hash. */
final class HashInMemory extends StringRedisTemplate {
  final Map<Object, Object> fields = new HashMap<>();
  boolean down;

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
                  case "put" -> fields.put(arguments[1], arguments[2]);
                  case "delete" -> fields.remove(((Object[]) arguments[1])[0]) == null ? 0L : 1L;
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }
}
