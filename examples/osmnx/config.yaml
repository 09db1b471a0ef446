# A plan for roads that OSMnx has loaded into Neo4j. README.md explains it.

neo4j:
  uri: neo4j://localhost:7687
  username: neo4j
  # Give the password as RMF_NEO4J_PASSWORD, or name a password_file here.

plans:
  - name: crosstown
    arcs: arcs.cypher
    sources: |
      MATCH (node:Intersection)
      WHERE point.distance(node.location, point($start)) <= $metres
      RETURN node
    targets: |
      MATCH (node:Intersection)
      WHERE point.distance(node.location, point($end)) <= $metres
      RETURN node
    parameters:
      # Put two places of your own here. Every intersection within the distance of one belongs to it.
      start: {latitude: 48.50, longitude: 9.00}
      end: {latitude: 48.50, longitude: 9.05}
      metres: 400
    required_flow: +20%
    id_property: osmid
