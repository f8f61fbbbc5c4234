package io.tenantgate.common.access;

import io.tenantgate.common.tenant.Routing;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Weighted rendezvous hashing. Each user has a fixed pseudo-random value for each pool, so every
 * gateway makes the same choice, the order of targets does not matter, and a pool whose weight
 * rises only gains users.
 */
final class StickyTargets {
  private StickyTargets() {}

  static @Nullable String choose(List<Routing.Target> targets, String user) {
    String best = null;
    double bestScore = 0;
    for (Routing.Target target : targets) {
      double score = target.weight() / -StrictMath.log(draw(user, target.pool()));
      if (score > bestScore) {
        bestScore = score;
        best = target.pool();
      }
    }
    return best;
  }

  /** Uniform in (0, 1). Changing this function would move users between pools on an upgrade. */
  private static double draw(String user, String pool) {
    long seed = (long) user.hashCode() << 32 | Integer.toUnsignedLong(pool.hashCode());
    return ((new SplittableRandom(seed).nextLong() >>> 12) + 0.5) / (1L << 52);
  }
}
