# Put your own server and plans here. The password and the token come from the Secret named rmfsync.

neo4j:
  uri: neo4j://neo4j:7687
  username: neo4j
  database: neo4j

log:
  format: json

plans:
  - name: evacuation
    arcs: |
      MATCH (:Junction)-[r:ROAD]->(:Junction)
      RETURN r AS rel, r.capacity AS capacity, r.bound AS bound, r.weight AS weight, r.twoWay AS twoWay
    sources: "MATCH (n:Junction {zone: $fromZone}) RETURN n AS node"
    targets: "MATCH (n:Junction {zone: $toZone}) RETURN n AS node"
    parameters: {fromZone: harbour, toZone: hills}
    required_flow: 9000
    on_change: 30s # for the daemon; the CronJob has a schedule of its own
