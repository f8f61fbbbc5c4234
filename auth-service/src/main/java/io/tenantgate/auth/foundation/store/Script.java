package io.tenantgate.auth.foundation.store;

import static java.util.Objects.requireNonNull;

import io.tenantgate.common.store.Lua;
import java.util.Arrays;
import java.util.List;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;

/** A Lua script from the class path. Every script here returns a list of strings. */
public final class Script {
  private final RedisScript<?> script;

  public Script(String name) {
    this.script = RedisScript.of(Lua.source(name), List.class);
  }

  String source() {
    return script.getScriptAsString();
  }

  String digest() {
    return script.getSha1();
  }

  public List<String> run(StringRedisTemplate redis, List<String> keys, Object... arguments) {
    return run(redis, keys, Arrays.asList(arguments));
  }

  public List<String> run(StringRedisTemplate redis, List<String> keys, List<?> arguments) {
    Object answer = redis.execute(script, keys, arguments.stream().map(String::valueOf).toArray());
    return ((List<?>) requireNonNull(answer)).stream().map(String::valueOf).toList();
  }
}
