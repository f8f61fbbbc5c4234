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
      # Not the image's /run/secrets: a read-only mount there keeps a pod from starting if the cluster
      # adds a token under it.
      - SPRING_CONFIG_IMPORT=configtree:/etc/tenantgate/secrets/
  - name: tenantgate-gateway
    literals:
      - TENANTGATE_AUTH_SERVERS=http://tenantgate-auth-0:8081,http://tenantgate-auth-1:8081
      # The addresses of the ingress controller, whose X-Forwarded-* headers are believed.
      - TENANTGATE_TRUSTED_PROXIES=192.0.2.0/24
  - name: tenantgate-auth
    literals:
      - SPRING_DATASOURCE_URL=jdbc:mysql://mysql/tenantgate
      - SPRING_DATASOURCE_USERNAME=tenantgate
      # For mail, also put spring.mail.password in the secret.
      # - SPRING_MAIL_HOST=smtp.example
      # - SPRING_MAIL_PORT=587
      # - SPRING_MAIL_USERNAME=tenantgate
      # - SPRING_MAIL_PROPERTIES_MAIL_SMTP_STARTTLS_ENABLE=true
      # - SPRING_MAIL_PROPERTIES_MAIL_SMTP_STARTTLS_REQUIRED=true
      # - TENANTGATE_MAIL_FROM=no-reply@app.example
