package io.tenantgate.benchmark.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Measured values. */
public final class Samples {
  private final List<Double> values = new ArrayList<>();

  public static double millisOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }

  public synchronized void add(double value) {
    values.add(value);
  }

  public double median() {
    return percentile(50);
  }

  /** By nearest rank, so the answer is always a value that was measured. */
  public synchronized double percentile(int percent) {
    Collections.sort(values);
    return values.get(Math.max(0, (int) Math.ceil(values.size() * percent / 100.0) - 1));
  }
}
