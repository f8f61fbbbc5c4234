# MySQL, Redis, the two secrets and the way in from outside are yours: see docs/operating/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [gateway.yaml, auth.yaml]

images:
  - {name: tenantgate, newName: registry.example/tenantgate, newTag: 0.2.0}

# Generated, so that a changed setting rolls the pods.
configMapGenerator:
  - name: tenantgate
    literals:
      - TENANTGATE_PUBLIC_URL=https://app.example
      - SPRING_DATA_REDIS_HOST=redis
  - name: tenantgate-gateway
    literals:
      - TENANTGATE_AUTH_SERVERS=http://tenantgate-auth:8081
      # The addresses of the ingress controller, whose X-Forwarded-* headers are believed.
      - TENANTGATE_TRUSTED_PROXIES=192.0.2.0/24
  - name: tenantgate-auth
    literals:
      - SPRING_DATASOURCE_URL=jdbc:mysql://mysql/tenantgate
      - SPRING_DATASOURCE_USERNAME=tenantgate
