apiVersion: apps/v1
kind: Deployment
metadata:
  name: sequential
  labels:
    app.kubernetes.io/name: sequential
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: sequential
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: sequential
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set SEQUENTIAL_PORT and the like, which the server reads as settings.
      enableServiceLinks: false
      # SEQUENTIAL_DRAINSECONDS, 30 s for requests and the silo to finish, and a margin.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: sequential
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: sequential
      initContainers:
        # Only this container sees the owner's password. Pods that start together take turns.
        - name: migrate
          image: sequential
          command: [sequential, migrate, --grant, sequential]
          env:
            - name: SEQUENTIAL_POSTGRES
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: postgres-owner
          resources:
            requests:
              cpu: 100m
              memory: 256Mi
            limits:
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      containers:
        - name: silo
          image: sequential
          command: [sequential, serve]
          ports:
            - name: http
              containerPort: 8080
            - name: silo
              containerPort: 11111
          env:
            - name: SEQUENTIAL_URLS
              value: http://*:8080
            - name: SEQUENTIAL_SILOADDRESS
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: SEQUENTIAL_SILOPORT
              value: "11111"
            - name: SEQUENTIAL_SILOCERTIFICATE
              value: /etc/sequential/silo.crt
            - name: SEQUENTIAL_SILOKEY
              value: /etc/sequential/silo.key
            - name: SEQUENTIAL_DRAINSECONDS
              value: "5"
            - name: SEQUENTIAL_LOGFORMAT
              value: json
            - name: MASSTRANSIT_USAGE_TELEMETRY
              value: "false"
            - name: SEQUENTIAL_POSTGRES
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: postgres
            - name: SEQUENTIAL_RABBITMQ
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: rabbitmq
            - name: SEQUENTIAL_ADMINKEY
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: admin-key
          # The port opens once the silo has joined, which after a crash of all pods means evicting them first.
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 3
          # No CPU limit: a throttled silo misses its probes.
          resources:
            requests:
              cpu: 500m
              memory: 1Gi
            limits:
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
            - name: silo-tls
              mountPath: /etc/sequential
              readOnly: true
      volumes:
        - name: silo-tls
          secret:
            secretName: sequential
            items:
              - key: silo-certificate
                path: silo.crt
              - key: silo-key
                path: silo.key
        # Imports are spooled here.
        - name: tmp
          emptyDir: {}
