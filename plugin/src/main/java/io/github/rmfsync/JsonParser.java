package io.github.rmfsync;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Reads the daemon's JSON into JsonObject, List, String, Long, Double, Boolean and null. */
final class JsonParser {
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";

  private final String text;
  // A result may list a million objects with the same keys, so they share one list of them.
  private final Map<List<String>, List<String>> shapes = new HashMap<>();
  private int at;

  private JsonParser(String text) {
    this.text = text;
  }

  static JsonObject parse(String text) {
    try {
      return new JsonParser(text).object();
    } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
      throw Failure.of(
          "the rmfsync daemon's answer is not valid JSON; check any proxy between it and Neo4j");
    }
  }

  private Object value() {
    return switch (peek()) {
      case '{' -> object();
      case '[' -> array();
      case '"' -> string();
      default -> literal();
    };
  }

  private JsonObject object() {
    List<String> keys = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    items(
        '{',
        '}',
        () -> {
          keys.add(string());
          expect(':');
          values.add(value());
        });
    return new JsonObject(shapes.computeIfAbsent(keys, first -> first), values.toArray());
  }

  private List<Object> array() {
    List<Object> values = new ArrayList<>();
    items('[', ']', () -> values.add(value()));
    return values;
  }

  private void items(char open, char close, Runnable readItem) {
    expect(open);
    for (boolean first = true; peek() != close; first = false) {
      if (!first) {
        expect(',');
      }
      readItem.run();
    }
    at++;
  }

  private String string() {
    expect('"');
    StringBuilder string = new StringBuilder();
    for (char c = text.charAt(at++); c != '"'; c = text.charAt(at++)) {
      string.append(c == '\\' ? escape() : c);
    }
    return string.toString();
  }

  private char escape() {
    char letter = text.charAt(at++);
    if (letter != 'u') {
      return ESCAPED.charAt(ESCAPES.indexOf(letter));
    }
    at += 4;
    return (char) HexFormat.fromHexDigits(text, at - 4, at);
  }

  private Object literal() {
    int start = at;
    while (",]} \t\r\n".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String word = text.substring(start, at);
    return switch (word) {
      case "null" -> null;
      case "true" -> true;
      case "false" -> false;
      default -> number(word);
    };
  }

  private static Number number(String word) {
    double value = Double.parseDouble(word);
    if (word.indexOf('.') < 0 && value == (double) (long) value && Math.abs(value) < 0x1p53) {
      return (long) value;
    }
    return value;
  }

  private void expect(char c) {
    if (peek() != c) {
      throw new IllegalArgumentException();
    }
    at++;
  }

  /** Skips white space and returns what follows it. */
  private char peek() {
    while (text.charAt(at) <= ' ') {
      at++;
    }
    return text.charAt(at);
  }
}
