# Tenantgate on one machine. Run it in the unpacked archive, after making the files in deploy/secrets
# as docs/operating/deployment.md shows.

name: tenantgate

x-service: &service
  image: tenantgate:0.2.0
  restart: unless-stopped
  read_only: true
  # On disk. A tmpfs would count imports against mem_limit, and Docker mounts it without the right to
  # execute, which Netty's native library needs.
  volumes: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g
  stop_grace_period: 40s

x-settings: &settings
  TENANTGATE_PUBLIC_URL: ${TENANTGATE_PUBLIC_URL:-http://localhost:8080}
  SPRING_DATA_REDIS_HOST: tenantgate-redis

# The image has bash, and need not have curl.
x-ready: &ready
  test:
    - CMD
    - bash
    - -c
    - >-
      exec 3<>/dev/tcp/127.0.0.1/$$MANAGEMENT_SERVER_PORT &&
      printf 'GET /actuator/health/readiness HTTP/1.0\r\n\r\n' >&3 &&
      head -n 1 <&3 | grep -q ' 200'
  interval: 5s
  timeout: 3s
  start_period: 90s

services:
  gateway:
    <<: *service
    pull_policy: never
    command: [gateway]
    environment:
      <<: *settings
      MANAGEMENT_SERVER_PORT: "9080"
      # Not open to the applications, which share a network with the gateway.
      MANAGEMENT_SERVER_ADDRESS: 127.0.0.1
      TENANTGATE_AUTH_SERVERS: http://tenantgate-auth:8081
      TENANTGATE_TRUSTED_PROXIES: ${TENANTGATE_TRUSTED_PROXIES:-}
    secrets:
      - {source: internal-secret, target: tenantgate.internal-secret}
      - {source: redis-password, target: spring.data.redis.password}
    # Enough for tenantgate.max-connections, whatever the engine's default.
    ulimits: {nofile: 262144}
    ports: ["127.0.0.1:8080:8080"]
    # Applications join the default network, from which the stores cannot be reached.
    networks: [default, private]
    healthcheck: *ready
    depends_on:
      # A container that is made again may get another address, and the gateway caches the old one.
      auth: {condition: service_healthy, restart: true}
      redis: {condition: service_healthy, restart: true}

  auth:
    <<: *service
    build: {context: .., dockerfile: deploy/Containerfile}
    pull_policy: build
    command: [auth]
    environment:
      <<: *settings
      MANAGEMENT_SERVER_PORT: "9081"
      SPRING_DATASOURCE_URL: jdbc:mysql://mysql/tenantgate
      SPRING_DATASOURCE_USERNAME: tenantgate
    secrets:
      - {source: internal-secret, target: tenantgate.internal-secret}
      - {source: admin-token, target: tenantgate.admin-token}
      - {source: encryption-key, target: tenantgate.encryption-key}
      - {source: redis-password, target: spring.data.redis.password}
      - {source: mysql-password, target: spring.datasource.password}
    networks:
      private: {aliases: [tenantgate-auth]}
      outbound: {}
    healthcheck: *ready
    depends_on:
      mysql: {condition: service_healthy}
      redis: {condition: service_healthy, restart: true}

  mysql:
    image: mysql:8.4
    restart: unless-stopped
    stop_grace_period: 60s
    environment:
      MYSQL_DATABASE: tenantgate
      MYSQL_USER: tenantgate
      MYSQL_PASSWORD_FILE: /run/secrets/mysql-password
      MYSQL_ROOT_HOST: localhost
      MYSQL_ROOT_PASSWORD_FILE: /run/secrets/mysql-root-password
    secrets: [mysql-password, mysql-root-password]
    volumes: ["mysql:/var/lib/mysql"]
    networks: [private]
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens only on its socket.
      test: [CMD, mysqladmin, ping, --host=127.0.0.1]
      interval: 5s
      start_period: 120s

  redis:
    image: redis:7.2
    restart: unless-stopped
    user: redis
    # The configuration goes in on standard input, which keeps the password out of the process list.
    command:
      - sh
      - -c
      - |
        exec redis-server - <<END
        appendonly yes
        maxmemory-policy noeviction
        hash-max-ziplist-value 1024
        repl-backlog-ttl 0
        lazyfree-lazy-expire yes
        requirepass '$$(cat /run/secrets/redis-password)'
        END
    secrets: [redis-password]
    volumes: ["redis:/data"]
    networks:
      private: {aliases: [tenantgate-redis]}
    healthcheck:
      test: [CMD-SHELL, "REDISCLI_AUTH=$$(cat /run/secrets/redis-password) redis-cli ping | grep -q PONG"]
      interval: 5s

networks:
  default: {}
  # The gateway calls services here by their aliases, since an application may bring its own "redis"
  # or "auth" to the default network.
  private: {internal: true}
  # The auth service's way to the mail server, identity providers and clients.
  outbound: {}

volumes:
  mysql: {}
  redis: {}

secrets:
  internal-secret: {file: secrets/internal-secret}
  admin-token: {file: secrets/admin-token}
  encryption-key: {file: secrets/encryption-key}
  redis-password: {file: secrets/redis-password}
  mysql-password: {file: secrets/mysql-password}
  mysql-root-password: {file: secrets/mysql-root-password}
