# Runs every plan once a night, with no daemon, and so with no procedures, request nodes or HTTP API.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: rmfsync
spec:
  schedule: "0 2 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      activeDeadlineSeconds: 3600
      podFailurePolicy:
        rules:
          # Trying again mends neither wrong input (2) nor an infeasible plan (3).
          - action: FailJob
            onExitCodes:
              operator: In
              values: [2, 3]
      template:
        metadata:
          labels:
            app.kubernetes.io/name: rmfsync
            app.kubernetes.io/component: job
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            fsGroup: 65532
            seccompProfile:
              type: RuntimeDefault
          containers:
            - name: rmfsync
              image: rmfsync
              args: [run]
              env:
                - name: RMF_NEO4J_PASSWORD_FILE
                  value: /run/secrets/rmfsync/password
                # Change these with the memory limit. They allow for one network at a time.
                - name: GOMEMLIMIT
                  value: 1800MiB
                - name: RMF_LIMITS_MAX_ARCS
                  value: "3000000"
              resources:
                # docs/operations.md says how to size these for your networks.
                requests:
                  cpu: "1"
                  memory: 256Mi
                limits:
                  memory: 2Gi
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities:
                  drop: [ALL]
              volumeMounts:
                - name: config
                  mountPath: /etc/rmfsync
                  readOnly: true
                - name: secrets
                  mountPath: /run/secrets/rmfsync
                  readOnly: true
          volumes:
            - name: config
              configMap:
                name: rmfsync
            - name: secrets
              secret:
                secretName: rmfsync
                defaultMode: 288 # 0440
