-- It will replace the generated column tenant_user.email_key. Release 0.1.0 does not write it, so it is
-- completed and read only once that release can no longer be running. It is a table because MariaDB blocks
-- writes and rebuilds tenant_user to add a column beside an indexed generated one.
CREATE TABLE user_address (
  tenant_id   VARCHAR(63)  NOT NULL,
  user_id     CHAR(36)     NOT NULL,
  email_lower VARCHAR(254) NOT NULL,
  PRIMARY KEY (tenant_id, user_id),
  KEY by_address (email_lower),
  FOREIGN KEY (tenant_id, user_id) REFERENCES tenant_user (tenant_id, user_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
