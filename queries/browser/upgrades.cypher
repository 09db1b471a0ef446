// What to raise, dearest first.
// :param plan => 'evacuation'
WITH 'rmf_' + $plan + '_' AS prefix
CALL (prefix) {
  MATCH ()-[road]->() WHERE road[prefix + 'increase'] IS NOT NULL RETURN road AS raised
  UNION ALL
  MATCH (junction) WHERE junction[prefix + 'increase'] IS NOT NULL RETURN junction AS raised
}
RETURN coalesce(raised.id, elementId(raised)) AS id,
       round(raised[prefix + 'increase'], 2) AS increase,
       round(raised[prefix + 'capacity'], 2) AS newCapacity,
       round(raised[prefix + 'cost'], 2) AS cost,
       raised[prefix + 'cut'] IS NOT NULL AS inCut
ORDER BY cost DESC, id
