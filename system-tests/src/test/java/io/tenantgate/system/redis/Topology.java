package io.tenantgate.system.redis;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.Supervisor;
import io.tenantgate.deploy.service.ServiceBuilder;
import io.tenantgate.system.harness.Certificates;
import io.tenantgate.system.harness.Prerequisites;
import io.tenantgate.system.harness.Workspace;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;

/** A group of Redis servers with one certificate authority and one set of accounts. */
public abstract class Topology implements AutoCloseable {
  /** The rights that docs/operating/redis.md gives the services. */
  static final String RIGHTS = "~tg:* &tg:* +@all -@dangerous +info +role";

  final Path folder;
  final Supervisor supervisor;
  final Path authority;
  final String operatorPassword = UUID.randomUUID().toString();
  final String commonSettings;
  private final String password = UUID.randomUUID().toString();

  Topology(String name) {
    Prerequisites.program("redis-server");
    folder = Workspace.freshFolder(name + "-redis");
    supervisor = new Supervisor(folder.resolve("logs"));
    Certificates certificates = new Certificates("Redis test authority");
    Certificates.Issued server = certificates.server(Ports.LOOPBACK);
    Certificates.Issued peer = certificates.client("peer");
    authority = certificates.pemFile(folder);
    commonSettings =
        """
        bind 127.0.0.1
        port 0
        tls-ca-cert-file "%s"
        tls-cert-file "%s"
        tls-key-file "%s"
        tls-client-cert-file "%s"
        tls-client-key-file "%s"
        tls-auth-clients no
        tls-replication yes
        requirepass %s
        """
            .formatted(
                authority,
                server.pemFile(folder),
                server.keyFile(folder),
                peer.pemFile(folder),
                peer.keyFile(folder),
                operatorPassword);
  }

  /** The server that holds a hash tag's keys now. */
  abstract RedisServer masterOf(String hashTag);

  abstract ServiceBuilder locate(ServiceBuilder service);

  public final ServiceBuilder connect(ServiceBuilder service) {
    return locate(service)
        .without("spring.data.redis.host")
        .without("spring.data.redis.port")
        .setPrivately("spring.data.redis.password", password)
        .set("spring.data.redis.ssl.bundle", "redis")
        .set("spring.ssl.bundle.pem.redis.truststore.certificate", "file:" + authority);
  }

  final RedisServer dataNode(String name, String settings) {
    RedisServer node =
        new RedisServer(
            this,
            name,
            """
            save ""
            repl-diskless-sync-delay 0
            shutdown-timeout 0
            masteruser replicator
            masterauth %s
            user replicator on >%s +psync +replconf +ping
            user tenantgate on >%s %s
            """
                    .formatted(operatorPassword, operatorPassword, password, RIGHTS)
                + settings);
    node.start();
    return node;
  }

  static String addresses(List<RedisServer> servers) {
    return servers.stream().map(RedisServer::address).collect(Collectors.joining(","));
  }

  @Override
  public final void close() {
    supervisor.close();
  }
}
