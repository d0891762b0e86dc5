package org.patois.postgresql.pattern;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.RangeCall;
import org.patois.plan.RangeCall.Interval;
import org.patois.type.CodePointCollation;

/** Where in an index the matches of LIKE and starts_with lie. */
public final class PatternPrefixes {
  private PatternPrefixes() {}

  /** For a call of a text and a pattern, which is either LIKE's or plain text. */
  public static RangeCall of(Expr call, boolean like) {
    return new RangeCall(
        call.operand(0),
        List.of(call.operand(1)),
        CodePointCollation.class::isInstance,
        (given, ordering, session) -> intervals((String) given.get(0), like));
  }

  private static @Nullable List<Interval> intervals(String pattern, boolean like) {
    StringBuilder prefix = new StringBuilder();
    for (int i = 0; i < pattern.length(); i++) {
      char c = pattern.charAt(i);
      if (like && (pattern.startsWith("\\_", i) || pattern.startsWith("\\%", i))) {
        prefix.append(pattern.charAt(++i));
      } else if (c + 1 >= Character.MIN_SURROGATE || (like && "%_\\".indexOf(c) >= 0)) {
        break;
      } else {
        prefix.append(c);
      }
    }
    return prefix.isEmpty()
        ? null
        : List.of(Interval.starting(prefix.toString(), prefix.toString()));
  }
}
