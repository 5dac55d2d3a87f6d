# A shared server, behind a TLS proxy on this machine. docs/server.md has the steps.
# Settings come from the environment or from `.env`. Those without a value here are optional.
x-environment: &environment
  DATABASE_URL: postgres://demoweb:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@database:5432/demoweb
  REDIS_URL: redis://redis:6379/0
  DEMOWEB_URL: ${DEMOWEB_URL:-http://localhost:8000}
  DEMOWEB_ALLOWED_HOSTS: ${DEMOWEB_ALLOWED_HOSTS:-localhost}
  DEMOWEB_LOG_LEVEL: ${DEMOWEB_LOG_LEVEL:-INFO}
  DEMOWEB_SECRET_KEY:
  DEMOWEB_THREADS:
  DEMOWEB_UPLOADS_PER_HOUR:
  DEMOWEB_WORKSPACE_GB:
  DEMOWEB_MOST_GROUPS:
  DEMOWEB_MOST_RESAMPLES:
  DEMOWEB_MOST_UNFINISHED:
  DEMOWEB_RUN_SECONDS:
  DEMOWEB_PART_SECONDS:
  DEMOWEB_PATIENCE_SECONDS:
  DEMOWEB_DISK_RESERVE_MB:
  DEMOWEB_S3_BUCKET:
  DEMOWEB_S3_ENDPOINT:
  DEMOWEB_S3_ACCESS_KEY:
  DEMOWEB_S3_SECRET_KEY:
  DEMOWEB_S3_REGION:
  DEMOWEB_MAIL_URL:
  DEMOWEB_MAIL_FROM:
  DEMOWEB_OIDC_ISSUER:
  DEMOWEB_OIDC_CLIENT_ID:
  DEMOWEB_OIDC_CLIENT_SECRET:
  DEMOWEB_OIDC_NAME:

x-service: &service
  restart: unless-stopped
  logging:
    driver: local

x-demoweb: &demoweb
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes:
    - files:/data
  depends_on:
    database:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  web:
    <<: *demoweb
    command: [demoweb, serve, --host, 0.0.0.0, --port, "8000", --no-browser]
    environment:
      <<: *environment
      # The port is published on loopback alone, so whoever reaches it is the proxy.
      DEMOWEB_TRUSTED_PROXY: ${DEMOWEB_TRUSTED_PROXY:-*}
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - from urllib.request import *; build_opener(ProxyHandler({})).open("http://127.0.0.1:8000/healthz")
      interval: 15s
      timeout: 10s
      start_period: 2m

  worker:
    <<: *demoweb
    command: [demoweb, worker]
    environment:
      <<: *environment
      DEMOWEB_PULSE_FILE: /tmp/pulse
    stop_grace_period: 1m
    deploy:
      replicas: ${WORKERS:-2}
    healthcheck:
      test: [CMD-SHELL, 'test -n "$$(find "$$DEMOWEB_PULSE_FILE" -mmin -1)"']
      interval: 15s
      start_period: 2m

  database:
    <<: *service
    image: postgres:17
    environment:
      POSTGRES_USER: demoweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, demoweb]
      interval: 5s

  redis:
    <<: *service
    image: redis:7
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep -q PONG]
      interval: 5s

volumes:
  files:
  database:
  redis:
