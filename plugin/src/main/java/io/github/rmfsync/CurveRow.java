package io.github.rmfsync;

import java.util.Map;
import java.util.stream.Stream;

/** A row of rmf.curve. */
public record CurveRow(Double flow, Double distance, Double totalCost) {
  static Stream<CurveRow> all(JsonObject result) {
    return result.objects("curve").map(CurveRow::of);
  }

  private static CurveRow of(JsonObject point) {
    return new CurveRow(point.figure("flow"), point.figure("distance"), point.figure("totalCost"));
  }

  Map<String, Object> toMap() {
    return Map.of("flow", flow, "distance", distance, "totalCost", totalCost);
  }
}
