-- Times are epoch milliseconds. Names and secrets use binary collations: the default ones fold case and accents.

-- One row. Every change to a tenant or pool locks and raises it, which puts all changes in one order.
CREATE TABLE config_revision (
  id       TINYINT NOT NULL PRIMARY KEY,
  revision BIGINT  NOT NULL
) ENGINE = InnoDB;

-- What each recent revision touched, so that Redis can be brought up to date after a crash.
CREATE TABLE config_change (
  revision BIGINT      NOT NULL PRIMARY KEY,
  kind     VARCHAR(16) NOT NULL,
  name     VARCHAR(63) NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE pool (
  name     VARCHAR(63) NOT NULL PRIMARY KEY,
  revision BIGINT      NOT NULL,
  document MEDIUMTEXT  NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE tenant (
  tenant_id   VARCHAR(63)  NOT NULL PRIMARY KEY,
  search_name VARCHAR(800) NOT NULL,
  epoch       BIGINT       NOT NULL,
  revision    BIGINT       NOT NULL,
  document    MEDIUMTEXT   NOT NULL,
  created_at  BIGINT       NOT NULL
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The pools, host names and certificate authorities in a tenant's document, to look tenants up by them.
CREATE TABLE tenant_link (
  tenant_id VARCHAR(63)  NOT NULL,
  kind      VARCHAR(16)  NOT NULL,
  name      VARCHAR(253) NOT NULL,
  PRIMARY KEY (tenant_id, kind, name),
  KEY by_name (kind, name),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE routing_history (
  tenant_id  VARCHAR(63)  NOT NULL,
  revision   BIGINT       NOT NULL,
  changed_at BIGINT       NOT NULL,
  actor      VARCHAR(320) NOT NULL,
  routing    MEDIUMTEXT   NOT NULL,
  PRIMARY KEY (tenant_id, revision),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE tenant_logo (
  tenant_id    VARCHAR(63) NOT NULL PRIMARY KEY,
  content_type VARCHAR(32) NOT NULL,
  image        MEDIUMBLOB  NOT NULL,
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE tenant_user (
  tenant_id        VARCHAR(63)  NOT NULL,
  user_id          CHAR(36)     NOT NULL,
  username         VARCHAR(254) NOT NULL,
  email            VARCHAR(254),
  password_hash    VARCHAR(512),
  roles            TEXT         NOT NULL,
  status           VARCHAR(16)  NOT NULL,
  expires_at       BIGINT,
  password_expired BOOLEAN      NOT NULL,
  created_at       BIGINT       NOT NULL,
  -- A digest of the hash that an import last brought, which the first sign-in may have replaced.
  imported_digest  CHAR(43),
  PRIMARY KEY (tenant_id, user_id),
  UNIQUE KEY by_username (tenant_id, username),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE api_key (
  tenant_id   VARCHAR(63)  NOT NULL,
  key_id      CHAR(36)     NOT NULL,
  name        VARCHAR(200) NOT NULL,
  secret_hash CHAR(43)     NOT NULL,
  roles       TEXT         NOT NULL,
  created_at  BIGINT       NOT NULL,
  expires_at  BIGINT,
  PRIMARY KEY (tenant_id, key_id),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- One row a device. A partitioned table can have no foreign key, so the service deletes these rows itself.
CREATE TABLE remember_me (
  tenant_id      VARCHAR(63)  NOT NULL,
  series         CHAR(22)     NOT NULL,
  user_id        CHAR(36)     NOT NULL,
  epoch          BIGINT       NOT NULL,
  token_hash     CHAR(43)     NOT NULL,
  previous_hash  CHAR(43),
  salt           CHAR(22)     NOT NULL,
  session_handle CHAR(22)     NOT NULL,
  ip             VARCHAR(64)  NOT NULL,
  user_agent     VARCHAR(256) NOT NULL,
  created_at     BIGINT       NOT NULL,
  rotated_at     BIGINT       NOT NULL,
  expires_at     BIGINT       NOT NULL,
  PRIMARY KEY (tenant_id, series),
  KEY by_user (tenant_id, user_id),
  KEY by_session (tenant_id, session_handle),
  KEY by_expiry (tenant_id, expires_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin
  PARTITION BY KEY (tenant_id) PARTITIONS 16;

-- event_id starts with the time in hexadecimal microseconds, so the key orders a tenant's events.
CREATE TABLE audit_event (
  tenant_id  VARCHAR(63)  NOT NULL,
  event_id   CHAR(22)     NOT NULL,
  event_type VARCHAR(40)  NOT NULL,
  username   VARCHAR(254),
  actor      VARCHAR(320),
  ip         VARCHAR(64)  NOT NULL,
  request_id VARCHAR(128) NOT NULL,
  details    MEDIUMTEXT   NOT NULL,
  PRIMARY KEY (tenant_id, event_id),
  KEY by_type (tenant_id, event_type, event_id),
  KEY by_username (tenant_id, username, event_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

INSERT INTO config_revision VALUES (1, 1);
INSERT INTO tenant VALUES ('platform', 'platform', 1, 1,
  '{"name":"Platform","status":"active","routing":{"targets":[],"hosts":[],"rules":[],"maxConcurrent":1024,"timeout":"30s"},"sessions":{"idleTimeout":"30m","maxLifetime":"12h","rememberMe":"14d","maxPerUser":100,"onLimit":"evict_oldest"},"signIn":{"captcha":"after_failures","mfa":"optional","basic":false,"passwordMinLength":15,"preAuthenticated":false,"platformImpersonation":true},"cors":{"origins":[]},"permissions":{}}',
  UNIX_TIMESTAMP() * 1000);
