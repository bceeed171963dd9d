# The silos, for a PostgreSQL and a RabbitMQ that you run. They need the Secret that docs/kubernetes.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
  - network-policy.yaml
images:
  - name: sequential
    newTag: 0.3.0
