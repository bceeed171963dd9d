apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sequential
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: sequential
