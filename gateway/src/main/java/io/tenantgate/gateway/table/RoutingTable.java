package io.tenantgate.gateway.table;

import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.tenant.Pool;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.gateway.pool.HttpClients;
import io.tenantgate.gateway.pool.ServerPool;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.data.redis.core.ScanOptions;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/** A copy of the table in Redis. Only the feed's thread changes it. */
@Component
public final class RoutingTable implements HealthIndicator {
  private static final Logger LOG = LoggerFactory.getLogger(RoutingTable.class);

  private final StringRedisTemplate redis;
  private final HttpClients clients;
  private final String adminHost;
  private final Map<TenantId, TenantEntry> tenants = new ConcurrentHashMap<>();
  private final Map<String, ServerPool> pools = new ConcurrentHashMap<>();
  private final TenantIndex<String> byHost =
      new TenantIndex<>(entry -> entry.document().routing().hosts().stream());
  private final TenantIndex<String> byOrigin =
      new TenantIndex<>(entry -> entry.document().cors().origins().stream().map(Origin::value));
  private final TenantIndex<X500Principal> byAuthority =
      new TenantIndex<>(
          entry -> entry.authorities().stream().map(X509Certificate::getSubjectX500Principal));
  private volatile boolean loaded;

  RoutingTable(StringRedisTemplate redis, HttpClients clients, GatewaySettings settings) {
    this.adminHost = settings.adminHost();
    this.redis = redis;
    this.clients = clients;
  }

  public @Nullable TenantEntry tenant(TenantId id) {
    return tenants.get(id);
  }

  public @Nullable ServerPool pool(String name) {
    return pools.get(name);
  }

  public Collection<ServerPool> pools() {
    return pools.values();
  }

  public @Nullable TenantId tenantOfHost(String host) {
    if (!adminHost.isEmpty() && host.equals(adminHost)) {
      return TenantId.PLATFORM;
    }
    Set<TenantId> owners = byHost.get(host);
    return owners.isEmpty() ? null : owners.stream().findFirst().orElse(null);
  }

  public Set<TenantId> tenantsListing(String origin) {
    return byOrigin.get(origin);
  }

  public Set<TenantId> tenantsTrusting(X500Principal issuer) {
    return byAuthority.get(issuer);
  }

  /** Stays up through an outage of Redis: taking every gateway out of service would help no one. */
  @Override
  public Health health() {
    return loaded ? Health.up().build() : Health.outOfService().build();
  }

  public void reloadAll() {
    requireTable();
    Set<String> poolNames = scan(RedisKeys.POOLS, this::putPool);
    Set<String> ids = scan(RedisKeys.TENANTS, (id, json) -> putTenant(new TenantId(id), json));
    requireTable();
    tenants.keySet().stream()
        .filter(id -> !ids.contains(id.value()))
        .toList()
        .forEach(id -> putTenant(id, null));
    pools.keySet().retainAll(poolNames);
    loaded = true;
  }

  public void reloadTenant(TenantId id) {
    putTenant(id, document(RedisKeys.TENANTS, id.value()));
  }

  public void reloadPool(String name) {
    putPool(name, document(RedisKeys.POOLS, name));
  }

  /** In parts, so that neither Redis nor this heap has to handle a large table at once. */
  private Set<String> scan(String key, BiConsumer<String, String> each) {
    Set<String> names = new HashSet<>();
    try (var entries =
        redis
            .<String, String>opsForHash()
            .scan(key, ScanOptions.scanOptions().count(1000).build())) {
      entries.forEachRemaining(
          entry -> {
            names.add(entry.getKey());
            each.accept(entry.getKey(), entry.getValue());
          });
    }
    return names;
  }

  private @Nullable String document(String key, String name) {
    String json = redis.<String, String>opsForHash().get(key, name);
    if (json == null) {
      requireTable();
    }
    return json;
  }

  /** Fails during a rebuild, so that missing entries are not mistaken for deletions. */
  private void requireTable() {
    if (redis.opsForValue().get(RedisKeys.REVISION) == null) {
      throw new IllegalStateException("No auth service has written the routing table yet");
    }
  }

  private void putTenant(TenantId id, @Nullable String json) {
    TenantEntry after =
        read(
            "tenant " + id,
            json,
            text -> TenantEntry.of(StoredJson.read(text, PublishedTenant.class)));
    TenantEntry before = after == null ? tenants.remove(id) : tenants.put(id, after);
    List.of(byHost, byOrigin, byAuthority).forEach(index -> index.update(id, before, after));
  }

  private void putPool(String name, @Nullable String json) {
    pools.compute(
        name,
        (unused, before) ->
            read(
                "pool " + name,
                json,
                text -> clients.pool(name, StoredJson.read(text, Pool.class), before)));
  }

  /** An unreadable document blocks only its own tenant. */
  private static <T> @Nullable T read(
      String what, @Nullable String json, Function<String, T> reader) {
    try {
      return json == null ? null : reader.apply(json);
    } catch (RuntimeException e) {
      LOG.error("The routing table's {} cannot be read, and is left out", what, e);
      return null;
    }
  }
}
