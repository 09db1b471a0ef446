package io.github.rmfsync;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

final class JsonTest {
  @Test
  void textAndFiguresSurviveExactly() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      int[] codePoints = random.ints(8, 0, i % 2 == 0 ? 0x80 : 0x20000).toArray();
      String text = new String(codePoints, 0, codePoints.length);
      double figure = Math.scalb(random.nextDouble(), random.nextInt(-1074, 1024));

      JsonObject read =
          JsonParser.parse(new JsonWriter().value(Map.of("text", text, "figure", figure)).take());
      assertEquals(text, read.text("text"));
      assertEquals(figure, read.figure("figure"));
    }
  }

  @Test
  void readsWhatGoWrites() {
    JsonObject read =
        JsonParser.parse(
            " {\"a\": 1e+21, \"b\":100000000000000000000 ,\"c\":null,\"d\":\"\\u003c\\n\\/\"}\n");
    assertEquals(1e21, read.figure("a"));
    assertEquals(1e20, read.figure("b"));
    assertEquals(Double.POSITIVE_INFINITY, read.figure("c"));
    assertEquals("<\n/", read.text("d"));
    assertNull(read.figure("absent"));
  }

  @Test
  void refusesEveryTruncation() {
    String whole = "{\"a\":[1.5,true,{\"b\":\"\\u00e9\\\\\"}],\"c\":null}";
    assertEquals(3, JsonParser.parse(whole).list("a").size());
    for (int length = 0; length < whole.length(); length++) {
      String part = whole.substring(0, length);
      assertThrows(Failure.class, () -> JsonParser.parse(part), part);
    }
  }
}
