# A gateway checks each address in auth-servers and fails over between them, so each pod needs its own.
# To add a pod, raise replicas, add its Service below, and list that in kustomization.yaml.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: tenantgate-auth
spec:
  replicas: 2
  serviceName: tenantgate-auth-pods
  # A pod that cannot start does not keep the others from starting. Updates still go one by one.
  podManagementPolicy: Parallel
  # Every gateway has found a new pod before the next one stops. Before 1.34, Kubernetes ignores this
  # for parallel pods, and a few calls can get 503 during an update.
  minReadySeconds: 10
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
            # Half an hour, for a migration that adds an index to a large table.
            failureThreshold: 900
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
            - {name: secrets, mountPath: /etc/tenantgate/secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: secrets
          secret: {secretName: tenantgate-auth, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
---
# A StatefulSet needs this. Gateways do not use its names: a new pod gets a new IP address, and cached
# DNS answers would keep them from it. The Services after it keep their addresses.
apiVersion: v1
kind: Service
metadata:
  name: tenantgate-auth-pods
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: tenantgate, app.kubernetes.io/component: auth}
  ports:
    - {name: http, port: 8081, targetPort: http}
---
apiVersion: v1
kind: Service
metadata:
  name: tenantgate-auth-0
spec:
  selector: {statefulset.kubernetes.io/pod-name: tenantgate-auth-0}
  ports:
    - {name: http, port: 8081, targetPort: http}
---
apiVersion: v1
kind: Service
metadata:
  name: tenantgate-auth-1
spec:
  selector: {statefulset.kubernetes.io/pod-name: tenantgate-auth-1}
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
# Only gateways call the auth service. The second rule names the namespace of Prometheus.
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
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: management}]
