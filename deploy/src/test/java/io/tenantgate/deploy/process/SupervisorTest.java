package io.tenantgate.deploy.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(20)
class SupervisorTest {
  @AutoClose Supervisor supervisor;

  @BeforeEach
  void create(@TempDir Path logs) {
    supervisor = new Supervisor(logs);
  }

  @Test
  void namesAChildThatDiedAndQuotesItsLog() {
    shell("echo disk is full; exit 3").launch();

    assertThat(supervisor.awaitDeath())
        .hasMessageContainingAll("worker ended with status 3", "disk is full");
  }

  @Test
  void stopsEvenAFrozenChild() {
    Task child = shell("exec sleep 600");
    child.launch();
    child.freeze();

    supervisor.close();

    assertThat(child.isRunning()).isFalse();
  }

  @Test
  void startsNothingOnceClosed() {
    supervisor.close();

    assertThatThrownBy(shell("exec sleep 600")::launch).isInstanceOf(StartFailure.class);
  }

  private Task shell(String script) {
    return new Task(supervisor, "worker", new ProcessBuilder("/bin/sh", "-c", script));
  }
}
