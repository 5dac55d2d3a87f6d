# A shared server, behind a TLS proxy on this machine. docs/server.md has the steps.
# `.env` must give POSTGRES_PASSWORD and REDIS_PASSWORD (letters and digits), DEMOWEB_URL and
# DEMOWEB_ALLOWED_HOSTS. Any other setting in `.env` reaches the site and the workers too.
x-environment: &environment
  DATABASE_URL: postgres://demoweb:${POSTGRES_PASSWORD:?set it in .env}@database:5432/demoweb
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  DEMOWEB_URL: ${DEMOWEB_URL:?set it in .env}
  DEMOWEB_ALLOWED_HOSTS: ${DEMOWEB_ALLOWED_HOSTS:?set it in .env}
  DEMOWEB_LOG_LEVEL: ${DEMOWEB_LOG_LEVEL:-INFO}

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
  env_file:
    - path: .env
      required: false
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
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, demoweb]
      interval: 5s

  redis:
    <<: *service
    image: redis:7
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep -q PONG]
      interval: 5s

volumes:
  files:
  database:
  redis:
