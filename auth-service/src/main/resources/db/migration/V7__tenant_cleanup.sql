-- An ended epoch whose sessions and devices are yet to be cleared away. With deletes, the whole tenant goes.
CREATE TABLE tenant_cleanup (
  tenant_id VARCHAR(63) NOT NULL,
  epoch     BIGINT      NOT NULL,
  deletes   BOOLEAN     NOT NULL,
  due_at    BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, epoch),
  KEY by_due (due_at),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
