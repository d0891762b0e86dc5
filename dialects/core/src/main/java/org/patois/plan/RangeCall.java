package org.patois.plan;

import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.Ordering;

/**
 * A call that holds only for values of one argument that lie together in an index, as LIKE does if
 * its pattern starts with plain text. It holds for no NULL.
 *
 * @param others the arguments that say where those values lie
 * @param suits the orderings under which they lie together
 */
public record RangeCall(
    RexNode subject, List<RexNode> others, Predicate<Ordering> suits, Locator locator) {

  /** Finds where the values lie. */
  public interface Locator {
    /** Intervals that have them all, given arguments that are not NULL; null if none help. */
    @Nullable List<Interval> locate(List<Object> others, Ordering ordering, Session session);
  }

  /** The values from one up to, but not including, another. Null stands for no bound. */
  public record Interval(@Nullable Object from, @Nullable Object until) {
    /** The strings from one start to another, whose last character lies below the surrogates. */
    public static Interval starting(String least, String greatest) {
      int last = greatest.length() - 1;
      return new Interval(least, greatest.substring(0, last) + (char) (greatest.charAt(last) + 1));
    }
  }
}
