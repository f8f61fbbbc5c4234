-- The session that a grant or a CAS ticket rests on, so that it can follow when that session is replaced.
CREATE TABLE session_grant (
  tenant_id      VARCHAR(63) NOT NULL,
  grant_id       CHAR(22)    NOT NULL,
  session_handle CHAR(22)    NOT NULL,
  expires_at     BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, grant_id),
  KEY by_session (tenant_id, session_handle),
  KEY by_expiry (expires_at),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

INSERT IGNORE INTO session_grant
SELECT tenant_id, grant_id, JSON_UNQUOTE(JSON_EXTRACT(terms, '$.session')), expires_at
FROM oauth_token WHERE kind = 'REFRESH' AND NOT spent;

-- An application_login that has moved to a newer session. sid is the session that the application knows.
CREATE TABLE moved_login (
  tenant_id VARCHAR(63) NOT NULL,
  login_id  CHAR(43)    NOT NULL,
  sid       CHAR(22)    NOT NULL,
  moved_at  BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, login_id),
  FOREIGN KEY (tenant_id, login_id) REFERENCES application_login (tenant_id, login_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
