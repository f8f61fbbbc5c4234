groups:
  - name: tenantgate
    rules:
      - alert: TenantgateNoGateway
        expr: absent(up{job="tenantgate-gateway"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No gateway answers"

      - alert: TenantgateNoAuthService
        expr: absent(up{job="tenantgate-auth"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No auth service answers, so nobody can sign in"

      - alert: TenantgateInstanceDown
        expr: up{job=~"tenantgate-(gateway|auth)"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer"

      - alert: TenantgateGatewayCutOffFromRedis
        expr: avg_over_time(tenantgate_lease_valid[2m]) < 0.8
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot follow revocations in Redis"

      - alert: TenantgateStoreUnavailable
        expr: sum(rate(tenantgate_refusals_total{reason="store_unavailable"}[5m])) > 0.1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Requests are refused because Redis or the auth service is out of reach"

      - alert: TenantgateStoreBroken
        expr: max by (check) (tenantgate_store_risk) == 2
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Check {{ $labels.check }} fails; tenantgate doctor says what to change"

      - alert: TenantgateStoreAtRisk
        expr: max by (check) (tenantgate_store_risk) == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Check {{ $labels.check }} warns; tenantgate doctor says what to change"

      - alert: TenantgateTenantFailing
        expr: |
          (
            sum by (tenant) (rate(tenantgate_refusals_total{reason=~"upstream_unreachable|upstream_timeout|no_route|busy"}[5m])) > 0.1
          ) / sum by (tenant) (rate(tenantgate_requests_seconds_count[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Over 5% of the requests of {{ $labels.tenant }} do not get through to its application"

      - alert: TenantgatePoolDown
        expr: max by (pool) (tenantgate_pool_server_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No gateway has a healthy server in pool {{ $labels.pool }}"

      - alert: TenantgateServerDown
        expr: max by (pool, server) (tenantgate_pool_server_up) == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Server {{ $labels.server }} of pool {{ $labels.pool }} is down"

      - alert: TenantgatePasswordGuessing
        expr: sum by (tenant) (rate(tenantgate_sign_ins_total{outcome=~"bad_credentials|too_many_attempts"}[5m])) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.tenant }} has more than one failed sign-in a second"

      - alert: TenantgateSignInsShed
        expr: sum(rate(tenantgate_sign_ins_total{outcome="busy"}[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Sign-ins are refused because password hashing cannot keep up"

      - alert: TenantgateDatabaseTimeouts
        expr: increase(hikaricp_connections_timeout_total{job="tenantgate-auth"}[5m]) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} gets no MySQL connection in time"

      - alert: TenantgateAccessLogLosingLines
        expr: increase(tenantgate_access_log_dropped_total[10m]) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} drops access log lines"

      - alert: TenantgateHeapNearlyFull
        expr: jvm_gc_live_data_size_bytes{job=~"tenantgate-(gateway|auth)"} / jvm_gc_max_data_size_bytes > 0.85
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps over 85% of its heap after collection"
