package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.store.KeyBatches;
import io.tenantgate.auth.foundation.store.Script;
import io.tenantgate.auth.session.EndedSessionRepository.Ending;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.RedisKeys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/**
 * Ends sessions in Redis. No step needs two keys together, and none takes memory first, so all of
 * them work while a cluster moves the tenant's slot, and when Redis is full.
 */
@Component
class SessionEnder {
  private static final Script REVOKE = new Script("revoke");
  private static final Script ENFORCE = new Script("enforce");
  private static final Script REINDEX = new Script("reindex");

  private final KeyBatches batches;

  SessionEnder(KeyBatches batches) {
    this.batches = batches;
  }

  /**
   * For each session that exists, returns how long a stale copy could live. It may also end them.
   */
  Map<String, Duration> revoke(TenantId tenant, List<String> handles, boolean end) {
    List<String> answers =
        batches.run(
            REVOKE,
            handles,
            handle -> RedisKeys.session(new SessionId(tenant, handle)),
            handle -> end);
    Map<String, Duration> found = new LinkedHashMap<>();
    for (int i = 0; i < handles.size(); i++) {
      if (!answers.get(i).isEmpty()) {
        found.put(handles.get(i), Duration.ofSeconds(Long.parseLong(answers.get(i))));
      }
    }
    return found;
  }

  /**
   * Deletes or shortens sessions of any tenants. Returns those that were still on the old terms.
   */
  List<SessionId> enforce(List<Ending> endings) {
    List<String> answers =
        batches.run(
            ENFORCE, endings, ending -> RedisKeys.session(ending.session()), Ending::endsAt);
    List<SessionId> changed = new ArrayList<>();
    List<Map.Entry<String, String>> entries = new ArrayList<>();
    for (int i = 0; i < endings.size(); i++) {
      Ending ending = endings.get(i);
      String[] answer = answers.get(i).split("\t", 3);
      if (Boolean.parseBoolean(answer[0])) {
        changed.add(ending.session());
      }
      if (answer.length == 3) {
        long epoch = Long.parseLong(answer[1]);
        String entry = ending.endsAt() + " " + answer[2] + "\t" + ending.handle();
        if (ending.endsAt() == 0) {
          entries.add(Map.entry(RedisKeys.principals(ending.tenant(), epoch), entry));
        }
        entries.add(Map.entry(RedisKeys.expiries(ending.tenant(), epoch), entry));
      }
    }
    batches.run(REINDEX, entries, Map.Entry::getKey, Map.Entry::getValue);
    return changed;
  }
}
