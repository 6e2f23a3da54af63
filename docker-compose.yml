# docker compose up                      one instance on http://localhost:8080
# docker compose --profile replicas up   also two replicas behind nginx on http://localhost:8081 and :8082
x-instance: &instance
  build: .
  read_only: true
  # A stream whose client does not read is set aside here.
  volumes: [/tmp]
  cap_drop: [ALL]
  mem_limit: 2g
  restart: unless-stopped
  # Longer than Shutdown:DrainSeconds plus Shutdown:GraceSeconds, plus 2 s for OpenTelemetry.
  stop_grace_period: 40s

services:
  rootservice:
    <<: *instance
    ports: ["127.0.0.1:8080:8080"]

  replica:
    <<: *instance
    profiles: [replicas]
    deploy: {replicas: 2}

  nginx:
    image: nginx:1.30-alpine
    profiles: [replicas]
    depends_on:
      replica: {condition: service_healthy}
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    ports: ["127.0.0.1:8081:8081", "127.0.0.1:8082:8082"]
    restart: unless-stopped
