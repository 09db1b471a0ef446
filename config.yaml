# The plan for the example town, which examples/town describes. docs/configuration.md lists every key.

neo4j:
  uri: neo4j://localhost:7687
  username: neo4j
  # Give the password as RMF_NEO4J_PASSWORD, or name a password_file here.
  database: neo4j

server:
  listen: 127.0.0.1:7490

plans:
  # Which roads must be widened for 9,000 vehicles an hour to get from the harbour to the hills?
  - name: evacuation
    arcs: queries/arcs.cypher
    sources: queries/sources.cypher
    targets: queries/targets.cypher
    parameters: {fromZone: harbour, toZone: hills}
    required_flow: 9000
    write_sides: labels # lets Neo4j Browser colour the two sides of the bottleneck
    on_change: 30s # rmfsync serve solves it again when the roads change
