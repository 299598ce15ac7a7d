# A production installation, to stand behind a proxy that ends TLS. docs/operations.md says what .env needs.
name: takuso

x-takuso: &takuso
  build: .
  restart: unless-stopped
  environment:
    TAKUSO_ENV: production
    TAKUSO_SECRET_KEY: ${TAKUSO_SECRET_KEY:?set it in .env}
    TAKUSO_HOSTS: ${TAKUSO_HOSTS:?set it in .env},127.0.0.1
    TAKUSO_MAIL_FROM: ${TAKUSO_MAIL_FROM:-}
    TAKUSO_TICK_SECONDS: ${TAKUSO_TICK_SECONDS:-60}
    EMAIL_URL: ${EMAIL_URL:-}
    DATABASE_URL: postgres://takuso:${POSTGRES_PASSWORD:?set it in .env}@postgres/takuso
    CELERY_BROKER_URL: redis://redis/0
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *takuso
    command: [takuso, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *takuso
    command: [takuso, serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/')"]
      start_period: 2m

  worker:
    <<: *takuso
    command: [celery, -A, portal, worker, --loglevel, INFO]
    stop_grace_period: 2m

  beat:
    <<: *takuso
    command: [celery, -A, portal, beat, --loglevel, INFO]

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 1gb
    environment:
      POSTGRES_USER: takuso
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, takuso]
      interval: 5s

  # It needs no volume: the database holds every run's state, and beat queues again whatever is lost.
  redis:
    image: redis:7
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  postgres:
