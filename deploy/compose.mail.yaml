# Adds mail to compose.yaml: give both files to Compose, and put the SMTP password in
# deploy/secrets/mail-password. See docs/operating/deployment.md.

services:
  auth:
    environment:
      SPRING_MAIL_HOST: ${SPRING_MAIL_HOST:?the SMTP server}
      SPRING_MAIL_PORT: ${SPRING_MAIL_PORT:-587}
      SPRING_MAIL_USERNAME: ${SPRING_MAIL_USERNAME:?the account at the SMTP server}
      SPRING_MAIL_PROPERTIES_MAIL_SMTP_STARTTLS_ENABLE: "true"
      SPRING_MAIL_PROPERTIES_MAIL_SMTP_STARTTLS_REQUIRED: "true"
      TENANTGATE_MAIL_FROM: ${TENANTGATE_MAIL_FROM:?the address that mail comes from}
    secrets:
      - {source: mail-password, target: spring.mail.password}

secrets:
  mail-password: {file: secrets/mail-password}
