# An example of the weekly cycle, to apply beside the silos. docs/kubernetes.md says what it needs.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - cron-job.yaml
  - volume.yaml
images:
  - name: sequential
    newTag: 0.3.0
