# The alerts expect these two job names.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: tenantgate-gateway
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["127.0.0.1:9080"]
  - job_name: tenantgate-auth
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["127.0.0.1:9081"]
