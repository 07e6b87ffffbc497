# Set POSTGRES_PASSWORD, REDIS_PASSWORD and COMMUTANT_TOKEN in .env; see docs/operations.md.
name: commutant

x-commutant: &commutant
  build: .
  init: true
  restart: unless-stopped
  environment: &settings
    COMMUTANT_DATABASE_URL: postgresql://commutant:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/commutant
    COMMUTANT_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-timing: &timing
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 60s
  start_interval: 2s

services:
  redis:
    image: redis:7-alpine
    user: redis
    restart: unless-stopped
    # The database is the truth, so the broker keeps nothing. As an argument, the password would show in `ps`.
    command:
      - sh
      - -c
      - |
        exec redis-server - --save "" <<END
        requirepass "$$REDISCLI_AUTH"
        END
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:6379:6379"]
    healthcheck:
      <<: *timing
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  postgres:
    image: postgres:17-alpine
    user: postgres
    restart: unless-stopped
    # Docker's 64 MB is too little for a parallel VACUUM of large tables.
    shm_size: 1gb
    # A worker holds one to five connections, whatever its size. Keepalives end those of a machine that is gone.
    command: [postgres, -c, max_connections=500, -c, tcp_keepalives_idle=60]
    environment:
      POSTGRES_USER: commutant
      POSTGRES_DB: commutant
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["results:/var/lib/postgresql/data"]
    ports: ["127.0.0.1:5432:5432"]
    healthcheck:
      <<: *timing
      test: [CMD, pg_isready, --host=127.0.0.1, --username=commutant]

  migrate:
    <<: *commutant
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  scheduler:
    <<: *commutant
    command: [scheduler]
    healthcheck:
      <<: *timing
      test: [CMD, commutant, alive, scheduler]

  worker:
    <<: *commutant
    command: [worker, "--concurrency=${WORKER_PROCESSES:-1}"]
    healthcheck:
      <<: *timing
      test: [CMD, commutant, alive, worker]

  web:
    <<: *commutant
    command: [serve, --host=0.0.0.0, --port=8000]
    environment:
      <<: *settings
      COMMUTANT_TOKEN: ${COMMUTANT_TOKEN:?set it in .env}
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *timing
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/health')"]

volumes:
  results:
