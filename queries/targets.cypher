// Where the flow must get to.
MATCH (junction:Junction {zone: $toZone})
RETURN junction AS node
