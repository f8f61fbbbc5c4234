ALTER TABLE tenant_user
  ADD COLUMN email_key VARCHAR(254) GENERATED ALWAYS AS (LOWER(email)) VIRTUAL;
CREATE INDEX by_email ON tenant_user (email_key);

-- The second factor of the sign-in that the device remembers.
ALTER TABLE remember_me ADD COLUMN second_factor VARCHAR(16);

CREATE TABLE totp (
  tenant_id  VARCHAR(63)  NOT NULL,
  user_id    CHAR(36)     NOT NULL,
  sealed     VARCHAR(512) NOT NULL,
  -- The 30 second step of the last code that was used. Only later ones are accepted.
  last_step  BIGINT       NOT NULL,
  created_at BIGINT       NOT NULL,
  PRIMARY KEY (tenant_id, user_id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES tenant_user (tenant_id, user_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

CREATE TABLE recovery_code (
  tenant_id VARCHAR(63) NOT NULL,
  user_id   CHAR(36)    NOT NULL,
  code_hash CHAR(43)    NOT NULL,
  PRIMARY KEY (tenant_id, user_id, code_hash),
  FOREIGN KEY (tenant_id, user_id) REFERENCES tenant_user (tenant_id, user_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- passkey_id is the SHA-256 of credential_id. The attestation object holds the public key.
CREATE TABLE passkey (
  tenant_id     VARCHAR(63)   NOT NULL,
  passkey_id    CHAR(43)      NOT NULL,
  user_id       CHAR(36)      NOT NULL,
  name          VARCHAR(100)  NOT NULL,
  credential_id VARCHAR(1400) NOT NULL,
  attestation   TEXT          NOT NULL,
  transports    VARCHAR(200)  NOT NULL,
  sign_count    BIGINT        NOT NULL,
  created_at    BIGINT        NOT NULL,
  used_at       BIGINT,
  PRIMARY KEY (tenant_id, passkey_id),
  KEY by_user (tenant_id, user_id),
  FOREIGN KEY (tenant_id, user_id) REFERENCES tenant_user (tenant_id, user_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Links, challenges and unfinished sign-ins. They are not in Redis, where a failover could bring a spent one back.
CREATE TABLE one_time (
  tenant_id   VARCHAR(63) NOT NULL,
  secret_hash CHAR(43)    NOT NULL,
  payload     TEXT        NOT NULL,
  expires_at  BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, secret_hash),
  KEY by_expiry (expires_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Mail that is yet to be sent. A link is made as it goes out, so no row holds one.
CREATE TABLE mail_outbox (
  mail_id    CHAR(22) NOT NULL PRIMARY KEY,
  letter     TEXT     NOT NULL,
  attempts   INT      NOT NULL,
  due_at     BIGINT   NOT NULL,
  expires_at BIGINT   NOT NULL,
  KEY by_due (due_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
