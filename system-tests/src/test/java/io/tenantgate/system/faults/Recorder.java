package io.tenantgate.system.faults;

import io.tenantgate.system.faults.History.Call;
import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.harness.Response;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Notes each call with its times and its status. */
final class Recorder {
  private final long origin = System.nanoTime();
  private final Queue<Call> finished = new ConcurrentLinkedQueue<>();
  private final Queue<Call> unanswered = new ConcurrentLinkedQueue<>();

  long now() {
    return (System.nanoTime() - origin) / 1_000_000;
  }

  /** Answers whether the call succeeded. */
  boolean record(Kind kind, String subject, int gateway, Supplier<Response> request) {
    Call begun = new Call(kind, subject, gateway, now(), Long.MAX_VALUE, 0);
    unanswered.add(begun);
    int status;
    try {
      status = request.get().status();
    } catch (CompletionException noAnswer) {
      status = 0;
    }
    Call call = new Call(kind, subject, gateway, begun.start(), now(), status);
    finished.add(call);
    unanswered.remove(begun);
    return call.succeeded();
  }

  /** For something that was seen in the stores. */
  void note(Kind kind, String subject, int status) {
    finished.add(new Call(kind, subject, 0, now(), now(), status));
  }

  List<Call> finished() {
    return List.copyOf(finished);
  }

  List<Call> unanswered() {
    return List.copyOf(unanswered);
  }
}
