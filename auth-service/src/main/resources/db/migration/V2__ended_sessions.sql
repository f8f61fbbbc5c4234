-- Sessions that were ended (ends_at = 0) or cut short, kept for as long as a stale copy of Redis could hold them.
CREATE TABLE ended_session (
  tenant_id  VARCHAR(63) NOT NULL,
  ending_id  CHAR(22)    NOT NULL,
  handle     CHAR(22)    NOT NULL,
  ends_at    BIGINT      NOT NULL,
  keep_until BIGINT      NOT NULL,
  PRIMARY KEY (tenant_id, ending_id),
  KEY by_expiry (keep_until)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
