# One server with PostgreSQL and RabbitMQ, reachable from this machine only. See docs/kubernetes.md.
name: sequential

services:
  sequential:
    build: .
    environment:
      SEQUENTIAL_ADMINKEY: ${SEQUENTIAL_ADMINKEY:?Set it to the output of openssl rand -hex 32}
      SEQUENTIAL_POSTGRES: postgres://sequential:${POSTGRES_PASSWORD:?Set it likewise}@postgres/sequential
      SEQUENTIAL_RABBITMQ: amqp://sequential:${RABBITMQ_PASSWORD:?Set it likewise}@rabbitmq
    ports:
      - 127.0.0.1:5280:8080
    depends_on:
      postgres:
        condition: service_healthy
      rabbitmq:
        condition: service_started
    read_only: true
    # Imports are spooled here, and a tmpfs would hold them in memory.
    volumes:
      - /tmp
    cap_drop: [ALL]
    restart: unless-stopped
    stop_grace_period: 45s

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: sequential
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    # From 18 on, the image keeps its data below this folder, and not in its data/.
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=sequential]
      interval: 2s
      retries: 30
    restart: unless-stopped

  rabbitmq:
    image: rabbitmq:4.3
    # RabbitMQ files its data under the host's name.
    hostname: rabbitmq
    environment:
      # Room for the largest submission, 32 MiB. RabbitMQ's default is half that.
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: -rabbit max_message_size 33554432
      RABBITMQ_DEFAULT_USER: sequential
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD}
    ports:
      - 127.0.0.1:5672:5672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    restart: unless-stopped

volumes:
  postgres:
  rabbitmq:
