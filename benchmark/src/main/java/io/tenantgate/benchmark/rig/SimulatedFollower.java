package io.tenantgate.benchmark.rig;

import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.sync.RedisCommands;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisKeys;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Follows the change feed with the gateway's script and at its pace, and applies nothing. */
public final class SimulatedFollower {
  private final Semaphore wake = new Semaphore(0);
  private final AtomicInteger readings = new AtomicInteger();
  private final String id = Secrets.random128();
  private volatile String position = "0-0";
  private volatile boolean stopped;

  public SimulatedFollower(Store store) {
    String script = store.loadOfGateway("renew.lua");
    Thread thread = new Thread(() -> follow(store, script));
    thread.setDaemon(true);
    thread.start();
  }

  public int readings() {
    return readings.get();
  }

  public String position() {
    return position;
  }

  public void stop() {
    stopped = true;
  }

  private void follow(Store store, String script) {
    var subscription = store.subscribe(RedisKeys.FEED, wake::release);
    try (subscription;
        var connection = store.connect()) {
      long changedAt = System.nanoTime();
      while (!stopped) {
        if (readToEnd(connection.sync(), script)) {
          readToEnd(connection.sync(), script);
          changedAt = System.nanoTime();
        }
        if (wake.tryAcquire(
            System.nanoTime() - changedAt < 200_000_000 ? 30 : 200, TimeUnit.MILLISECONDS)) {
          wake.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean readToEnd(RedisCommands<String, String> redis, String script) {
    String from = position;
    String[] keys = {RedisKeys.FEED, RedisKeys.LEASES, RedisKeys.NODES};
    List<String> page;
    do {
      page =
          redis.evalsha(
              script,
              ScriptOutputType.MULTI,
              keys,
              id,
              position,
              Long.toString(Change.LEASE.toMillis()),
              "");
      readings.incrementAndGet();
      position = page.get(1);
    } while (page.get(0).equals("more"));
    return !position.equals(from);
  }
}
