# The silo port has no authentication: whoever reaches it can write to any study.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sequential
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: sequential
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: http
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: sequential
      ports:
        - port: silo
