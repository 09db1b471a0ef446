// CHANGES YOUR DATA: once a plan is built, this makes its capacities today's and takes the increases off the bounds.
// It assumes properties named capacity and bound, and skips what no longer has the capacity that the plan started from.
// :param plan => 'evacuation'
MATCH (:RmfPlan {name: $plan, complete: true})
WITH 'rmf_' + $plan + '_' AS prefix
CALL (prefix) {
  MATCH ()-[road]->() WHERE road[prefix + 'increase'] IS NOT NULL RETURN road AS raised
  UNION ALL
  MATCH (junction) WHERE junction[prefix + 'increase'] IS NOT NULL RETURN junction AS raised
}
WITH raised, raised[prefix + 'increase'] AS increase, raised[prefix + 'capacity'] AS newCapacity
WITH *, coalesce(abs(toFloat(raised.capacity) + increase - newCapacity) < 1e-6 * increase, false) AS unchanged
CALL (raised, increase, newCapacity, unchanged) {
  WITH *, toFloat(raised.bound) - increase AS boundLeft
  WHERE unchanged
  SET raised.capacity = newCapacity,
      raised.bound = CASE WHEN boundLeft IS NULL THEN raised.bound WHEN boundLeft < 0 THEN 0.0 ELSE boundLeft END
}
RETURN count(CASE WHEN unchanged THEN 1 END) AS adopted, count(CASE WHEN NOT unchanged THEN 1 END) AS skipped
