# promtool test rules alerts.test.yaml
# In each test the trouble starts after 20 minutes.
rule_files: [alerts.yaml]

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="tenantgate-gateway", instance="g1"}', values: 1x20 0x20}
    alert_rule_test:
      - {alertname: TenantgateNoGateway, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateNoGateway
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No gateway answers"}

  - interval: 1m
    input_series:
      - {series: 'up{job="tenantgate-auth", instance="a1"}', values: 1x20 0x20}
    alert_rule_test:
      - {alertname: TenantgateNoAuthService, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateNoAuthService
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No auth service answers, so nobody can sign in"}

  - interval: 1m
    input_series:
      - {series: 'up{job="tenantgate-auth", instance="a1"}', values: 1x20 0x20}
    alert_rule_test:
      - {alertname: TenantgateInstanceDown, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateInstanceDown
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, job: tenantgate-auth, instance: a1}
            exp_annotations: {summary: "a1 does not answer"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_lease_valid{instance="g1"}', values: 1x20 0x20}
    alert_rule_test:
      - {alertname: TenantgateGatewayCutOffFromRedis, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateGatewayCutOffFromRedis
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical, instance: g1}
            exp_annotations: {summary: "g1 cannot follow revocations in Redis"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_refusals_total{tenant="acme", reason="store_unavailable"}', values: 0x20 0+60x20}
    alert_rule_test:
      - {alertname: TenantgateStoreUnavailable, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateStoreUnavailable
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Requests are refused because Redis or the auth service is out of reach"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_refusals_total{tenant="acme", reason="upstream_timeout"}', values: 0x20 0+60x20}
      - {series: 'tenantgate_requests_seconds_count{tenant="acme", status="5xx"}', values: 0+300x41}
      - {series: 'tenantgate_refusals_total{tenant="acme", reason="maintenance"}', values: 0+200x41}
    alert_rule_test:
      - {alertname: TenantgateTenantFailing, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateTenantFailing
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical, tenant: acme}
            exp_annotations: {summary: "Over 5% of the requests of acme do not get through to its application"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_pool_server_up{pool="cell-1", server="a"}', values: 1x20 0x20}
      - {series: 'tenantgate_pool_server_up{pool="cell-1", server="b"}', values: 0x41}
    alert_rule_test:
      - {alertname: TenantgatePoolDown, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgatePoolDown
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical, pool: cell-1}
            exp_annotations: {summary: "No gateway has a healthy server in pool cell-1"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_pool_server_up{pool="cell-1", server="a"}', values: 1x20 0x20}
    alert_rule_test:
      - {alertname: TenantgateServerDown, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateServerDown
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, pool: cell-1, server: a}
            exp_annotations: {summary: "Server a of pool cell-1 is down"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_sign_ins_total{tenant="acme", outcome="bad_credentials"}', values: 0x20 0+600x20}
      - {series: 'tenantgate_sign_ins_total{tenant="acme", outcome="success"}', values: 0+600x41}
    alert_rule_test:
      - {alertname: TenantgatePasswordGuessing, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgatePasswordGuessing
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, tenant: acme}
            exp_annotations: {summary: "acme has more than one failed sign-in a second"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_sign_ins_total{tenant="acme", outcome="busy"}', values: 0x20 0+60x20}
    alert_rule_test:
      - {alertname: TenantgateSignInsShed, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateSignInsShed
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Sign-ins are refused because password hashing cannot keep up"}

  - interval: 1m
    input_series:
      - {series: 'hikaricp_connections_timeout_total{job="tenantgate-auth", instance="a1"}', values: 0x20 0+5x20}
    alert_rule_test:
      - {alertname: TenantgateDatabaseTimeouts, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateDatabaseTimeouts
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical, job: tenantgate-auth, instance: a1}
            exp_annotations: {summary: "a1 gets no MySQL connection in time"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_access_log_dropped_total{instance="g1"}', values: 0x20 0+5x20}
    alert_rule_test:
      - {alertname: TenantgateAccessLogLosingLines, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateAccessLogLosingLines
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, instance: g1}
            exp_annotations: {summary: "g1 drops access log lines"}

  - interval: 1m
    input_series:
      - {series: 'jvm_gc_live_data_size_bytes{job="tenantgate-auth", instance="a1"}', values: 50x20 90x20}
      - {series: 'jvm_gc_max_data_size_bytes{job="tenantgate-auth", instance="a1"}', values: 100x41}
    alert_rule_test:
      - {alertname: TenantgateHeapNearlyFull, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateHeapNearlyFull
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, job: tenantgate-auth, instance: a1}
            exp_annotations: {summary: "a1 keeps over 85% of its heap after collection"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_store_risk{check="redis-memory", instance="a1"}', values: 0x20 2x20}
    alert_rule_test:
      - {alertname: TenantgateStoreBroken, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateStoreBroken
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical, check: redis-memory}
            exp_annotations: {summary: "Check redis-memory fails; tenantgate doctor says what to change"}

  - interval: 1m
    input_series:
      - {series: 'tenantgate_store_risk{check="redis-eviction", instance="a1"}', values: 0x20 1x20}
    alert_rule_test:
      - {alertname: TenantgateStoreAtRisk, eval_time: 19m, exp_alerts: []}
      - alertname: TenantgateStoreAtRisk
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, check: redis-eviction}
            exp_annotations: {summary: "Check redis-eviction warns; tenantgate doctor says what to change"}
