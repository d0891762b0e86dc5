package org.patois.shell;

import com.google.common.base.CharMatcher;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jline.utils.WCWidth;

/** Lays out text in columns. */
final class Grid {
  private final List<List<String>> rows = new ArrayList<>();
  private final IntPredicate alignsRight;

  Grid(List<String> header, IntPredicate alignsRight) {
    this.alignsRight = alignsRight;
    add(header);
  }

  /** A cell stays on its line, and sends the terminal no control codes. */
  void add(List<String> cells) {
    rows.add(cells.stream().map(Printable::line).toList());
  }

  /** The number of places that text takes on a terminal. */
  static int width(String text) {
    return CharMatcher.ascii().matchesAllOf(text)
        ? text.length()
        : text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
  }

  void print(PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], width(row.get(i)))));
    for (int r = 0; r < rows.size(); r++) {
      StringJoiner line = new StringJoiner(" | ");
      for (int i = 0; i < widths.length; i++) {
        String cell = rows.get(r).get(i);
        String padding = " ".repeat(widths[i] - width(cell));
        line.add(r > 0 && alignsRight.test(i) ? padding + cell : cell + padding);
      }
      out.println(line.toString().stripTrailing());
      if (r == 0) {
        out.println(Arrays.stream(widths).mapToObj("-"::repeat).collect(Collectors.joining("-+-")));
      }
    }
  }
}
