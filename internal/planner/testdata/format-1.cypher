// A graph as format 1 stores it: plan p, and its what-if storm. Every later release must open it, so never edit it.
CREATE (s:Junction:rmf_p_source {id: 's', rmf_p_side: 'source', rmf_storm_side: 'source'}),
  (m:Junction:rmf_p_source {id: 'm', rmf_p_side: 'source', rmf_storm_side: 'source'}),
  (t:Junction:rmf_p_target {id: 't', rmf_p_side: 'target', rmf_storm_side: 'target'}),
  (s)-[:ROAD {id: 'wide', capacity: 10, bound: 0, weight: 1}]->(m),
  (m)-[neck:ROAD {id: 'neck', capacity: 4, bound: 5, weight: 2,
    rmf_p_capacity: 6.0, rmf_p_increase: 2.0, rmf_p_cost: 4.0, rmf_p_cut: true,
    rmf_storm_capacity: 7.0, rmf_storm_increase: 3.0, rmf_storm_cost: 6.0, rmf_storm_cut: true}]->(t),
  (s)-[stray:ROAD {id: 'closed', closed: true, capacity: 0, bound: 0, rmf_p_cut: true}]->(t)

WITH *, {
  name: 'p', format: 1, revision: 3, complete: true, solvedAt: datetime('2026-01-01T02:00:01Z'),
  status: 'upgraded', objective: 'chebyshev', upgrades: 'cheapest', optimal: true,
  currentFlow: 4.0, requiredFlow: 6.0, plannedFlow: 6.0, distance: 4.0, totalCost: 4.0, upgradeCount: 1, cutCount: 2
} AS result
CREATE (plan:RmfPlan), (storm:RmfPlan), (run:RmfRun)-[:RMF_RUN_OF]->(plan), (ledger:RmfLedger {plan: 'p'}),
  (:RmfRun {name: 'p', format: 1, id: 'FAILED', number: 2, trigger: 'change', error: 'timed out',
    solvedAt: datetime('2025-12-31T12:00:00Z')})-[:RMF_RUN_OF]->(plan),
  (:RmfLease {plan: 'p', holder: 'DEAD', expires: datetime('2026-01-01T02:00:20Z')})
SET plan = result, plan += {fingerprint: '00f1e2d3c4b5a697', lastTick: datetime('2026-01-01T02:00:00Z')},
  run = result, run += {id: 'SOLVED', number: 3, trigger: 'schedule', entitiesWritten: 5, readMillis: 8.5, computeMillis: 0.1},
  storm = result, storm += {name: 'storm', basedOn: 'p', parameters: '{"fromId":"s"}',
    requiredFlow: 7.0, plannedFlow: 7.0, distance: 6.0, totalCost: 6.0, cutCount: 1},
  ledger += {anchor: elementId(ledger), digest: 1,
    relationships: [id(neck), id(neck), id(stray), id(stray)], nodes: [id(s), id(s), id(m), id(m), id(t), id(t)]}
