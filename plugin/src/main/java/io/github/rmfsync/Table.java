package io.github.rmfsync;

import static io.github.rmfsync.JsonWriter.quoted;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neo4j.graphdb.Entity;

/** Writes elements' properties as the rows of one table of a request, the arcs or the nodes. */
final class Table<E extends Entity> {
  private final Names<E> names;
  private final Map<Column, String> properties;
  private final String[] propertyNames;
  private final List<E> rows = new ArrayList<>(); // the daemon blames a row by its position
  private final Set<Column> filled = EnumSet.noneOf(Column.class);

  Table(Names<E> names, Map<Column, String> properties) {
    this.names = names;
    this.properties = properties;
    this.propertyNames = properties.values().stream().distinct().toArray(String[]::new);
  }

  /** Returns those of the table's properties that the element has. */
  Map<String, Object> read(E element) {
    return element.getProperties(propertyNames);
  }

  /** Writes the element's id and values into an object that the caller has opened. */
  void writeRow(JsonWriter json, E element, Map<String, Object> values) {
    rows.add(element);
    json.key("id").value(names.id(element));
    properties.forEach(
        (column, property) -> {
          Object value = values.get(property);
          if (value != null) {
            filled.add(column);
            json.key(column.field).value(cell(element, column, value));
          }
        });
  }

  // Only the type is checked here. The daemon holds the rules for figures, as text too.
  private Object cell(E element, Column column, Object value) {
    if (value instanceof String || (column.isFlag() && value instanceof Boolean)) {
      return value;
    }
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? number : number.toString();
    }
    String expected = column.isFlag() ? "true or false" : "a number";
    String problem = "is not %s; correct it, or name another as %s".formatted(expected, column.key);
    throw Failure.of(blame(element, column, problem));
  }

  /** Refuses a property that the caller named but that nothing has, which is likely misspelt. */
  void checkChosenProperties(Config config) {
    properties.forEach(
        (column, property) -> {
          if (config.chose(column) && !filled.contains(column)) {
            throw Failure.of(
                "no %s has the property %s; correct %s or leave it out"
                    .formatted(
                        column.isOfNodes() ? "node" : "relationship",
                        quoted(property),
                        column.key));
          }
        });
  }

  /** Puts the element and its property into the daemon's complaint about a row. */
  String blame(int row, String field, String problem) {
    E element = rows.get(row);
    return properties.keySet().stream()
        .filter(column -> column.field.equals(field))
        .findFirst()
        .map(column -> blame(element, column, problem))
        .orElseGet(() -> names.describe(element) + ": " + problem);
  }

  private String blame(E element, Column column, String problem) {
    return "%s: the property %s %s"
        .formatted(names.describe(element), quoted(properties.get(column)), problem);
  }
}
