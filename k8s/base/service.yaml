apiVersion: v1
kind: Service
metadata:
  name: sequential
  labels:
    app.kubernetes.io/name: sequential
spec:
  selector:
    app.kubernetes.io/name: sequential
  ports:
    - name: http
      port: 80
      targetPort: http
