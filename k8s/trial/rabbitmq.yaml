apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sequential-rabbitmq
spec:
  serviceName: sequential-rabbitmq
  selector:
    matchLabels:
      app.kubernetes.io/name: sequential-rabbitmq
  template:
    metadata:
      labels:
        app.kubernetes.io/name: sequential-rabbitmq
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
        - name: rabbitmq
          image: rabbitmq:4.3
          ports:
            - name: amqp
              containerPort: 5672
          env:
            # Room for the largest submission, 32 MiB. RabbitMQ's default is half that.
            - name: RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS
              value: -rabbit max_message_size 33554432
            - name: RABBITMQ_DEFAULT_USER
              value: sequential
            - name: RABBITMQ_DEFAULT_PASS
              valueFrom:
                secretKeyRef:
                  name: sequential
                  key: rabbitmq-password
          readinessProbe:
            tcpSocket:
              port: amqp
            periodSeconds: 5
          resources:
            requests:
              cpu: 250m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            # Not its parent, where the volume's group rights would make Erlang refuse its cookie.
            - name: data
              mountPath: /var/lib/rabbitmq/mnesia
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 2Gi
---
apiVersion: v1
kind: Service
metadata:
  name: sequential-rabbitmq
spec:
  selector:
    app.kubernetes.io/name: sequential-rabbitmq
  ports:
    - name: amqp
      port: 5672
      targetPort: amqp
