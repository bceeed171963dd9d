# The base with one PostgreSQL and one RabbitMQ, neither replicated nor backed up. Make the Secret with ./secret first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - postgres.yaml
  - rabbitmq.yaml
