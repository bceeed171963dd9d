# Only silos need the silo port. This is its second guard, after mutual TLS.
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
