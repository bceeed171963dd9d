apiVersion: batch/v1
kind: CronJob
metadata:
  name: sequential-cycle
spec:
  # Wednesdays at 06:00. Choose a time by which the sites have sent their week.
  schedule: 0 6 * * 3
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      activeDeadlineSeconds: 7200
      # Running a cycle again changes nothing, so it is safe to retry one that could not reach the server.
      backoffLimit: 6
      podFailurePolicy:
        rules:
          # A refused file, a missing site and a flagged site need a person.
          - action: FailJob
            onExitCodes:
              operator: In
              values: [2, 5, 6]
      template:
        metadata:
          labels:
            # Not the silos' name, or their Service would send requests here.
            app.kubernetes.io/name: sequential-cycle
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            runAsUser: 1654
            runAsGroup: 1654
            fsGroup: 1654
            seccompProfile:
              type: RuntimeDefault
          containers:
            - name: cycle
              image: sequential
              workingDir: /season
              command: [sh, -c]
              # Exit code 4 is a new signal. The job has then done its work, and the server tells the subscribers.
              args:
                - |
                  sequential cycle inbox/* --protocol protocol.yaml --out reports
                  code=$?
                  [ $code -eq 4 ] || exit $code
              env:
                - name: SEQUENTIAL_SERVER
                  value: http://sequential
                - name: SEQUENTIAL_API_KEY
                  valueFrom:
                    secretKeyRef:
                      name: sequential-cycle
                      key: api-key
              resources:
                requests:
                  cpu: 250m
                  memory: 256Mi
                limits:
                  memory: 1Gi
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities:
                  drop: [ALL]
              volumeMounts:
                - name: season
                  mountPath: /season
                - name: tmp
                  mountPath: /tmp
          volumes:
            - name: season
              persistentVolumeClaim:
                claimName: sequential-season
            - name: tmp
              emptyDir: {}
