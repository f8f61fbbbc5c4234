package io.tenantgate.deploy.process;

/** A program that is meant to end, such as an installer. */
public final class Task extends Child {
  private final ProcessBuilder command;

  public Task(Supervisor supervisor, String name, ProcessBuilder command) {
    super(supervisor, name);
    this.command = command;
  }

  /** Runs the program to a successful end. */
  public void complete() {
    launch();
    if (isFailure(awaitExit())) {
      throw new StartFailure(this + " failed. " + log().tail());
    }
  }

  @Override
  protected ProcessBuilder command() {
    return command;
  }

  @Override
  protected boolean isReady() {
    return true;
  }

  @Override
  protected boolean isFailure(int exitStatus) {
    return exitStatus != 0;
  }
}
