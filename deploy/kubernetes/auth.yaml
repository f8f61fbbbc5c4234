apiVersion: apps/v1
kind: Deployment
metadata:
  name: tenantgate-auth
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
  template:
    metadata:
      labels: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9081"
        prometheus.io/path: /actuator/prometheus
    spec:
      automountServiceAccountToken: false
      # The links would be variables named TENANTGATE_*, as settings are.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
      containers:
        - name: auth
          image: tenantgate
          args: [auth]
          envFrom:
            - configMapRef: {name: tenantgate}
            - configMapRef: {name: tenantgate-auth}
          ports:
            - {name: http, containerPort: 8081}
            - {name: management, containerPort: 9081}
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: management}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: management}
            periodSeconds: 10
            timeoutSeconds: 3
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: management}
            periodSeconds: 3
            timeoutSeconds: 2
          lifecycle:
            # Requests still arrive until every node has heard that this pod is leaving.
            preStop:
              exec: {command: [sleep, "5"]}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /run/secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: secrets
          secret: {secretName: tenantgate-auth, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: tenantgate-auth
spec:
  selector: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
  ports:
    - {name: http, port: 8081, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: tenantgate-auth
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
---
# Only gateways call the auth service. Narrow the second rule to where Prometheus runs.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: tenantgate-auth
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: gateway}
      ports: [{port: http}]
    - ports: [{port: management}]
