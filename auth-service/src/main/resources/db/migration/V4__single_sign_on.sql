-- An application that signs people in through us. uid is new each time that an id is taken.
CREATE TABLE application (
  tenant_id   VARCHAR(63) NOT NULL,
  client_id   VARCHAR(63) NOT NULL,
  uid         CHAR(36)    NOT NULL,
  secret_hash CHAR(43),
  document    MEDIUMTEXT  NOT NULL,
  PRIMARY KEY (tenant_id, client_id),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE issuer_key (
  tenant_id  VARCHAR(63) NOT NULL,
  generation INT         NOT NULL,
  public_key TEXT        NOT NULL,
  sealed     TEXT        NOT NULL,
  created_at BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, generation),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Codes, access tokens and refresh tokens. A spent one stays until it expires, so that a replay is noticed.
CREATE TABLE oauth_token (
  tenant_id  VARCHAR(63) NOT NULL,
  token_hash CHAR(43)    NOT NULL,
  kind       VARCHAR(16) NOT NULL,
  client_id  VARCHAR(63) NOT NULL,
  grant_id   CHAR(22)    NOT NULL,
  terms      TEXT        NOT NULL,
  spent      BOOLEAN     NOT NULL,
  created_at BIGINT      NOT NULL,
  expires_at BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, token_hash),
  KEY by_grant (tenant_id, grant_id),
  KEY by_client (tenant_id, client_id, kind),
  KEY by_expiry (expires_at),
  FOREIGN KEY (tenant_id, client_id) REFERENCES application (tenant_id, client_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- An application that has to be told when a session ends. due_at is set once it has.
CREATE TABLE application_login (
  tenant_id      VARCHAR(63)   NOT NULL,
  login_id       CHAR(43)      NOT NULL,
  client_id      VARCHAR(63)   NOT NULL,
  session_handle CHAR(22)      NOT NULL,
  user_id        CHAR(36)      NOT NULL,
  epoch          BIGINT        NOT NULL,
  -- For CAS: the spent ticket, which is the application's name for its session, and the service.
  -- For OIDC: no ticket, and the issuer as the application knows it.
  ticket         VARCHAR(64)   NOT NULL,
  service        VARCHAR(4096) NOT NULL,
  attempts       INT           NOT NULL,
  due_at         BIGINT,
  expires_at     BIGINT        NOT NULL,
  PRIMARY KEY (tenant_id, login_id),
  KEY by_session (tenant_id, session_handle),
  KEY by_user (tenant_id, user_id),
  KEY by_due (due_at, tenant_id),
  KEY by_tenant_due (tenant_id, due_at),
  KEY by_expiry (expires_at),
  FOREIGN KEY (tenant_id, client_id) REFERENCES application (tenant_id, client_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A tenant's own provider. sealed is the client secret that it has given us.
CREATE TABLE identity_provider (
  tenant_id   VARCHAR(63) NOT NULL,
  provider_id VARCHAR(63) NOT NULL,
  document    MEDIUMTEXT  NOT NULL,
  sealed      TEXT,
  PRIMARY KEY (tenant_id, provider_id),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Subjects are matched by their hash, since even a binary collation ignores trailing spaces.
CREATE TABLE provider_link (
  tenant_id    VARCHAR(63)  NOT NULL,
  provider_id  VARCHAR(63)  NOT NULL,
  subject_hash CHAR(43)     NOT NULL,
  subject      VARCHAR(255) NOT NULL,
  user_id      CHAR(36)     NOT NULL,
  PRIMARY KEY (tenant_id, provider_id, subject_hash),
  UNIQUE KEY by_provider (tenant_id, provider_id, user_id),
  FOREIGN KEY (tenant_id, provider_id) REFERENCES identity_provider (tenant_id, provider_id) ON DELETE CASCADE,
  FOREIGN KEY (tenant_id, user_id) REFERENCES tenant_user (tenant_id, user_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The sessions that a provider has made, and so may end.
CREATE TABLE provider_session (
  tenant_id      VARCHAR(63) NOT NULL,
  session_handle CHAR(22)    NOT NULL,
  provider_id    VARCHAR(63) NOT NULL,
  subject_hash   CHAR(43)    NOT NULL,
  sid_hash       CHAR(43)    NOT NULL,
  created_at     BIGINT      NOT NULL,
  expires_at     BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, session_handle),
  KEY by_sid (tenant_id, provider_id, sid_hash),
  KEY by_expiry (expires_at),
  FOREIGN KEY (tenant_id, provider_id, subject_hash) REFERENCES provider_link (tenant_id, provider_id, subject_hash) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
