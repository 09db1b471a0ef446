# The configuration that both variants mount. Its name gets a hash of its content, so a change replaces the pods.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: rmfsync
    files:
      - config.yaml
