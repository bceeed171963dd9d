apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: sequential
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: sequential
  minReplicas: 3
  # Each takes up to 24 connections, so PostgreSQL's max_connections must grow with this.
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 80
  behavior:
    # Long enough that a new pod's own start does not call for another.
    scaleUp:
      stabilizationWindowSeconds: 60
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - type: Pods
          value: 1
          periodSeconds: 60
