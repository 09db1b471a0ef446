package io.github.rmfsync;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the key that a user probably meant. */
final class Suggestion {
  private Suggestion() {}

  /** Offers the closest known key, or else lists them all. Letter case and _ do not count. */
  static String remedy(String typed, List<String> known) {
    String folded = fold(typed);
    int mostEdits = Math.max(2, folded.length() / 3);
    return known.stream()
        .filter(key -> fold(key).startsWith(folded) || edits(folded, fold(key)) <= mostEdits)
        .min(Comparator.comparingInt(key -> edits(folded, fold(key))))
        .map(key -> "did you mean \"" + key + "\"?")
        .orElseGet(() -> "use one of " + String.join(", ", known));
  }

  private static String fold(String key) {
    return key.toLowerCase(Locale.ROOT).replace("_", "");
  }

  /** Returns the Levenshtein distance. */
  private static int edits(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[b.length()];
  }
}
