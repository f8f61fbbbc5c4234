package io.tenantgate.deploy.process;

/** Something could not be started or kept running. The message is written for the user. */
public final class StartFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public StartFailure(String message) {
    super(message);
  }

  public StartFailure(String message, Throwable cause) {
    super(message + " (" + cause + ")", cause);
  }
}
