apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rmfsync
spec:
  maxUnavailable: 1
  # No replica is ready while Neo4j is down, which must not stop a node from draining.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: rmfsync
      app.kubernetes.io/component: daemon
