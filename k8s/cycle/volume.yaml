# It holds protocol.yaml, the sites' files and folders in inbox/, and what the cycle writes in reports/.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: sequential-season
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 5Gi
