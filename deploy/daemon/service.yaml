# Give Neo4j RMF_URL=http://rmfsync:7490, so that its plugin finds the daemon here.
apiVersion: v1
kind: Service
metadata:
  name: rmfsync
spec:
  selector:
    app.kubernetes.io/name: rmfsync
    app.kubernetes.io/component: daemon
  ports:
    - name: http
      port: 7490
      targetPort: http
