package io.tenantgate.auth.foundation.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.LettuceFutures;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.async.RedisScriptingAsyncCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceExceptionConverter;
import org.springframework.data.redis.core.RedisCallback;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Runs a script that treats each of its keys by itself, on any number of keys. One server gets them
 * in batches. A cluster gets pipelined calls of one key each, which it serves wherever the key is,
 * even while its slot moves.
 */
@Component
public final class KeyBatches {
  private static final int SIZE = 500;

  private final StringRedisTemplate redis;
  private final LettuceConnectionFactory connections;

  KeyBatches(StringRedisTemplate redis, LettuceConnectionFactory connections) {
    this.redis = redis;
    this.connections = connections;
  }

  /** The script gets one key and one argument for each item, and returns one answer for each. */
  public <T> List<String> run(
      Script script, List<T> items, Function<T, String> key, Function<T, Object> argument) {
    List<String> answers = new ArrayList<>(items.size());
    for (List<T> batch : Batches.split(items, SIZE)) {
      List<String> keys = batch.stream().map(key).toList();
      List<Object> arguments = batch.stream().map(argument).toList();
      RedisCallback<List<String>> pipelined =
          connection -> oneByOne(connection, script, keys, arguments);
      answers.addAll(
          connections.isClusterAware() && batch.size() > 1
              ? requireNonNull(redis.execute(pipelined))
              : script.run(redis, keys, arguments));
    }
    return answers;
  }

  @SuppressWarnings("unchecked") // Spring Data opens every Lettuce connection with a byte codec.
  private List<String> oneByOne(
      RedisConnection connection, Script script, List<String> keys, List<Object> arguments) {
    var commands = (RedisScriptingAsyncCommands<byte[], byte[]>) connection.getNativeConnection();
    List<CompletableFuture<List<Object>>> calls = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      byte[][] key = {keys.get(i).getBytes(UTF_8)};
      byte[] argument = String.valueOf(arguments.get(i)).getBytes(UTF_8);
      calls.add(
          commands
              .<List<Object>>evalsha(script.digest(), ScriptOutputType.MULTI, key, argument)
              .exceptionallyCompose(
                  failure ->
                      failure instanceof RedisNoScriptException
                          ? commands.eval(script.source(), ScriptOutputType.MULTI, key, argument)
                          : CompletableFuture.failedStage(failure))
              .toCompletableFuture());
    }
    try {
      if (!LettuceFutures.awaitAll(
          Duration.ofMillis(connections.getTimeout()),
          calls.toArray(CompletableFuture<?>[]::new))) {
        throw new QueryTimeoutException("Redis did not answer in time");
      }
    } catch (RedisException e) {
      throw requireNonNull(new LettuceExceptionConverter().convert(e));
    }
    return calls.stream()
        .map(call -> call.join().get(0))
        .map(answer -> answer instanceof byte[] text ? new String(text, UTF_8) : answer.toString())
        .toList();
  }
}
