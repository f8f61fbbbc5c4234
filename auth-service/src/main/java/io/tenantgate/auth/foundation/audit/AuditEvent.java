package io.tenantgate.auth.foundation.audit;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One entry of the log.
 *
 * @param username whom it happened to
 * @param actor who did it; absent where no one was identified
 */
public record AuditEvent(
    String id,
    Instant at,
    String type,
    @Nullable String username,
    @Nullable String actor,
    String ip,
    String requestId,
    JsonNode details) {}
