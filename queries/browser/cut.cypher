// The bottleneck as a picture: the cut, and the roads that meet it.
// :param plan => 'evacuation'
WITH 'rmf_' + $plan + '_cut' AS cut
CALL (cut) {
  MATCH (junction)-[road]-() WHERE road[cut] RETURN junction
  UNION
  MATCH (junction) WHERE junction[cut] RETURN junction
}
MATCH surroundings = (junction)-[*1..1]-() // *1..2 shows more
RETURN surroundings
