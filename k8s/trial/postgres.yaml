apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sequential-postgres
spec:
  serviceName: sequential-postgres
  selector:
    matchLabels:
      app.kubernetes.io/name: sequential-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: sequential-postgres
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: postgres:18
          args: [-c, max_connections=200]
          ports:
            - name: postgres
              containerPort: 5432
          env:
            # Not the image's own folder, which is named for its version: a later one would start an empty database beside it.
            - name: PGDATA
              value: /var/lib/postgresql/cluster
            - name: POSTGRES_DB
              value: sequential
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: postgres-owner-password
            - name: NODE_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: postgres-password
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1]
            periodSeconds: 5
          resources:
            requests:
              cpu: 250m
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /var/lib/postgresql
            - name: init
              mountPath: /docker-entrypoint-initdb.d
      volumes:
        - name: init
          configMap:
            name: sequential-postgres
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
---
apiVersion: v1
kind: Service
metadata:
  name: sequential-postgres
spec:
  selector:
    app.kubernetes.io/name: sequential-postgres
  ports:
    - name: postgres
      port: 5432
      targetPort: postgres
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: sequential-postgres
data:
  role.sql: |
    \getenv password NODE_PASSWORD
    create role sequential login password :'password';
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sequential-postgres
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: sequential-postgres
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: sequential
      ports:
        - port: postgres
