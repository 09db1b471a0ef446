// The two sides of the bottleneck as a picture.
// :param plan => 'evacuation'
WITH 'rmf_' + $plan + '_side' AS side
MATCH (a)-[road]->(b)
WHERE a[side] IS NOT NULL AND b[side] IS NOT NULL
RETURN a, a[side] AS aSide, road, b, b[side] AS bSide
LIMIT 1000 // Browser cannot draw much more
