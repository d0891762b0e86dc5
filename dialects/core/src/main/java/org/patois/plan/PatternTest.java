package org.patois.plan;

import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.Ordering;

/**
 * A call such as LIKE, whose matches lie together in an index if its pattern starts with plain
 * text.
 *
 * @param pattern the pattern, and any other argument that says how to read it
 * @param suits the orderings under which the matches lie together
 */
public record PatternTest(
    RexNode text, List<RexNode> pattern, Predicate<Ordering> suits, Locator locator) {

  /** Finds where the matches of a pattern lie. */
  public interface Locator {
    /** Intervals that hold every match, given arguments that are not NULL; null if none help. */
    @Nullable List<Interval> locate(List<String> pattern, Ordering ordering, Session session);
  }

  /** The values from one up to, but not including, another; null for no end. */
  public record Interval(Object from, @Nullable Object until) {
    /** The strings from one start to another, whose last character lies below the surrogates. */
    public static Interval starting(String least, String greatest) {
      int last = greatest.length() - 1;
      return new Interval(least, greatest.substring(0, last) + (char) (greatest.charAt(last) + 1));
    }
  }
}
