package io.github.rmfsync;

import java.util.List;
import java.util.Map;

/** Writes JSON text, which can be taken away a piece at a time. */
final class JsonWriter {
  private final StringBuilder text = new StringBuilder();
  private boolean afterValue;
  private String lastKey;

  /** Quotes a user's text for a message, which so stays on one line. */
  static String quoted(String string) {
    return new JsonWriter().value(string).take();
  }

  JsonWriter open(char bracket) {
    separate().append(bracket);
    return this;
  }

  JsonWriter close(char bracket) {
    text.append(bracket);
    afterValue = true;
    return this;
  }

  JsonWriter key(String key) {
    lastKey = key;
    quote(key);
    text.append(':');
    return this;
  }

  JsonWriter value(Object value) {
    if (value instanceof String string) {
      quote(string);
    } else if (value == null || value instanceof Boolean || isFiniteNumber(value)) {
      separate().append(value);
    } else if (value instanceof List<?> list) {
      open('[');
      list.forEach(this::value);
      close(']');
    } else if (value instanceof Map<?, ?> map) {
      open('{');
      map.forEach((key, item) -> key(key.toString()).value(item));
      close('}');
    } else {
      throw Failure.of(
          "the value of %s cannot be sent; use finite numbers, text, booleans, lists and maps"
              .formatted(quoted(lastKey)));
    }
    afterValue = true;
    return this;
  }

  int length() {
    return text.length();
  }

  /** Returns what was written since the last call. */
  String take() {
    String piece = text.toString();
    text.setLength(0);
    return piece;
  }

  private static boolean isFiniteNumber(Object value) {
    return value instanceof Number number && Double.isFinite(number.doubleValue());
  }

  private StringBuilder separate() {
    if (afterValue) {
      text.append(',');
    }
    afterValue = false;
    return text;
  }

  private void quote(String string) {
    separate().append('"');
    for (int i = 0; i < string.length(); i++) {
      char c = string.charAt(i);
      if (c == '"' || c == '\\') {
        text.append('\\').append(c);
      } else if (c < ' ') {
        text.append("\\u%04x".formatted((int) c));
      } else {
        text.append(c);
      }
    }
    text.append('"');
  }
}
