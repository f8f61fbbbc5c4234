-- The entries of a tenant's cors.origins that were added by someone who cannot manage the tenant.
CREATE TABLE ops_origin (
  tenant_id   VARCHAR(63) NOT NULL,
  origin_hash CHAR(43)    NOT NULL,
  PRIMARY KEY (tenant_id, origin_hash),
  FOREIGN KEY (tenant_id) REFERENCES tenant (tenant_id) ON DELETE CASCADE
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
