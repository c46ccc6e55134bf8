# Monban and PostgreSQL for a first look: `docker compose up`, then http://localhost:3000.
# The first start prints the admin's password. To deploy, read docs/production.md.
services:
  monban:
    build: .
    environment:
      # Allows http, generates a secret into /data, and writes mail to the log.
      NODE_ENV: development
      DATABASE_URL: postgres://monban:${POSTGRES_PASSWORD:-monban}@postgres/monban
    ports:
      - '127.0.0.1:3000:3000'
    volumes:
      - monban:/data
    read_only: true
    # Requests in flight get 25 seconds.
    stop_grace_period: 30s
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: monban
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-monban}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that sets up a new database listens on its socket alone.
      test: pg_isready -h 127.0.0.1 -U monban
      interval: 2s
      retries: 30

volumes:
  monban:
  postgres:
