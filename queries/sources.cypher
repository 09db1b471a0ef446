// Where the flow starts.
MATCH (junction:Junction {zone: $fromZone})
RETURN junction AS node
