package io.tenantgate.gateway.session;

import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * When the cached sessions of a user, of a tenant or of everyone were last declared out of date, so
 * that declaring it takes the same time for any size of cache. Names share a fixed number of slots;
 * sharing one only makes a session be read once more.
 */
final class Invalidations {
  private static final int SLOTS = 1 << 17;

  /** What a cached session is checked by. */
  record Stamp(long generation, int userSlot, int tenantSlot) {}

  private final AtomicLongArray users = new AtomicLongArray(SLOTS);
  private final AtomicLongArray tenants = new AtomicLongArray(SLOTS);
  private volatile long everyone;
  private volatile long generation;

  /** Take it before reading a session from Redis. */
  long generation() {
    return generation;
  }

  static Stamp stamp(PrincipalName user, long generation) {
    return new Stamp(generation, slot(user), slot(user.tenant()));
  }

  boolean isCurrent(Stamp stamp) {
    return stamp.generation >= everyone
        && stamp.generation >= users.get(stamp.userSlot)
        && stamp.generation >= tenants.get(stamp.tenantSlot);
  }

  synchronized long next() {
    long next = generation + 1;
    generation = next;
    return next;
  }

  synchronized void invalidate(PrincipalName user) {
    users.set(slot(user), next());
  }

  synchronized void invalidate(TenantId tenant) {
    tenants.set(slot(tenant), next());
  }

  synchronized void invalidateAll() {
    everyone = next();
  }

  private static int slot(Object name) {
    int hash = name.toString().hashCode();
    return (hash ^ (hash >>> 15)) & (SLOTS - 1);
  }
}
