package io.github.rmfsync;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The row of rmf.run and rmf.stats. A field that does not apply is null. */
public record Summary(
    String plan,
    String status,
    String objective,
    Boolean optimal,
    Double currentFlow,
    Double requiredFlow,
    Double plannedFlow,
    Double attainableFlow,
    Double distance,
    Double totalCost,
    Double totalCostLowerBound,
    long upgradeCount,
    long cutCount,
    List<String> warnings,
    List<Map<String, Object>> curve,
    Map<String, Object> stats) {

  static Summary of(JsonObject result, List<String> ownWarnings) {
    Stream<String> warnings = result.list("warnings").stream().map(String::valueOf);
    return new Summary(
        result.text("plan"),
        result.text("status"),
        result.text("objective"),
        result.flag("optimal"),
        result.figure("currentFlow"),
        result.figure("requiredFlow"),
        result.figure("plannedFlow"),
        result.figure("attainableFlow"),
        result.figure("distance"),
        result.figure("totalCost"),
        result.figure("totalCostLowerBound"),
        (long) result.list("upgrades").size() + result.list("nodeUpgrades").size(),
        (long) result.list("cut").size() + result.list("nodeCut").size(),
        Stream.concat(ownWarnings.stream(), warnings).toList(),
        CurveRow.all(result).map(CurveRow::toMap).toList(),
        result.object("stats").toMap());
  }
}
