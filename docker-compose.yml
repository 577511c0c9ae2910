# One run on an orchestrator and its workers, over mutual TLS. See docs/cluster.md.
#
#   docker compose up --build
#   WORKERS=4 SCENARIOS=./lab SCENARIO=mine.yaml docker compose up --scale worker=4

x-chemnet: &chemnet
  image: chemnet
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

x-member: &member
  <<: *chemnet
  depends_on:
    certs:
      condition: service_completed_successfully

services:
  # Makes the certificates on the first start, and keeps them after that.
  certs:
    <<: *chemnet
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: [certs, /certs]
    volumes:
      - certs:/certs

  orchestrator:
    <<: *member
    command:
      - run
      - /scenarios/${SCENARIO:-cluster.yaml}
      - --listen=orchestrator:7400
      - --wait-for=${WORKERS:-2}
      - --certs=/certs
    volumes:
      - certs:/certs:ro
      - results:/results
      - ${SCENARIOS:-./deploy}:/scenarios:ro

  worker:
    <<: *member
    command: [worker, --join=orchestrator:7400, --certs=/certs]
    restart: on-failure
    deploy:
      replicas: ${WORKERS:-2}
    volumes:
      - certs:/certs:ro

volumes:
  certs:
  results:
