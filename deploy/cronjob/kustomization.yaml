apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../plans
  - cronjob.yaml
images:
  # No image is published: build one from the Dockerfile, push it, and name it here.
  - name: rmfsync
    newName: registry.example.com/rmfsync
    newTag: v1.0.0
