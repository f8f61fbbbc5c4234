package io.tenantgate.benchmark.load;

/** Something answered other than it should, so no figure of this run may be reported. */
public final class VoidRun extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public VoidRun(String message) {
    super(message);
  }

  public static void unless(boolean expected, String otherwise) {
    if (!expected) {
      throw new VoidRun(otherwise);
    }
  }
}
