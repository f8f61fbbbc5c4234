package io.tenantgate.system.harness;

/** Test classes run side by side. Those with the same one of these as their lock take turns. */
public final class Exclusive {
  /** Starting services fills both cores, so only one test at a time starts a stack of its own. */
  public static final String OWN_STACK = "own stack";

  /** The two sites with TLS, one of which hashes only one password at a time. */
  public static final String SITES = "sites";

  private Exclusive() {}
}
