// This plan beside every other stored plan, such as the what-ifs saved from it.
// :param plan => 'evacuation'
MATCH (base:RmfPlan {name: $plan}), (plan:RmfPlan)
WITH base, plan, 'rmf_' + base.name + '_increase' AS inBase, 'rmf_' + plan.name + '_increase' AS inPlan
RETURN plan.name AS name, plan.status AS status,
       round(plan.plannedFlow, 2) AS plannedFlow, round(plan.plannedFlow - base.plannedFlow, 2) AS extraFlow,
       round(plan.totalCost, 2) AS totalCost, round(plan.totalCost - base.totalCost, 2) AS extraCost,
       plan.upgradeCount AS upgrades,
       COUNT { MATCH ()-[road]->() WHERE road[inBase] IS NOT NULL AND road[inPlan] IS NOT NULL } +
       COUNT { MATCH (junction) WHERE junction[inBase] IS NOT NULL AND junction[inPlan] IS NOT NULL } AS sharedUpgrades
ORDER BY name <> $plan, name
