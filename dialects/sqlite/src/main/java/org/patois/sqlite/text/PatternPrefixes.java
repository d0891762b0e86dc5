package org.patois.sqlite.text;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.plan.RangeCall;
import org.patois.plan.RangeCall.Interval;
import org.patois.sqlite.value.SqliteCollations;
import org.patois.type.CodePointCollation;
import org.patois.type.Ordering;
import org.patois.type.Utf8;

/** Where in an index the matches of LIKE and GLOB lie. */
public final class PatternPrefixes {
  private static final Interval NUMBERS = new Interval(Double.NEGATIVE_INFINITY, "");
  private static final Interval BLOBS = new Interval(new byte[0], null);

  private PatternPrefixes() {}

  /** Takes the cast by which any value is matched as text. None for any other call. */
  public static List<RangeCall> of(Expr call, @Nullable Routine toText) {
    String name = ((Operation.Invoke) call.operation()).routine().name();
    if (!name.equals("like") && !name.equals("glob")) {
      return List.of();
    }
    List<RexNode> pattern = new ArrayList<>(call.getOperands());
    RexNode text = pattern.remove(1);
    boolean converted =
        Expr.operationOf(text) instanceof Operation.Invoke cast && cast.routine().equals(toText);
    boolean like = name.equals("like");
    return List.of(
        new RangeCall(
            converted ? ((Expr) text).operand(0) : text,
            pattern,
            ordering -> ordering.ofText() instanceof CodePointCollation || isNoCase(ordering),
            (given, ordering, session) ->
                intervals(
                    prefix(Lists.transform(given, String.class::cast), like ? "%_" : "*?["),
                    like && !session.get(Patterns.CASE_SENSITIVE_LIKE),
                    ordering)));
  }

  private static boolean isNoCase(Ordering ordering) {
    return ordering.ofText().equals(SqliteCollations.NOCASE);
  }

  /** It ends with ASCII, since malformed text can match any other character by other bytes. */
  private static String prefix(List<String> given, String wildcards) {
    String pattern = Utf8.beforeNul(given.get(0));
    int escape = given.size() > 1 && !given.get(1).isEmpty() ? given.get(1).charAt(0) : -1;
    StringBuilder prefix = new StringBuilder();
    for (int i = 0; i < pattern.length(); i++) {
      boolean escaped = pattern.charAt(i) == escape;
      if (escaped && (escape > Ascii.MAX || ++i == pattern.length())) {
        break;
      }
      char c = pattern.charAt(i);
      if (c > Ascii.MAX || (!escaped && wildcards.indexOf(c) >= 0)) {
        break;
      }
      prefix.append(c);
    }
    return prefix.toString();
  }

  private static @Nullable List<Interval> intervals(
      String prefix, boolean ignoresCase, Ordering ordering) {
    if (prefix.isEmpty()) {
      return null;
    }
    // In binary order, every spelling lies between the capitals and the small letters.
    Interval texts =
        ignoresCase || isNoCase(ordering)
            ? Interval.starting(Ascii.toUpperCase(prefix), Ascii.toLowerCase(prefix))
            : Interval.starting(prefix, prefix);
    boolean mayBeNumber = "0123456789-Ii".indexOf(prefix.charAt(0)) >= 0;
    return mayBeNumber ? List.of(NUMBERS, texts, BLOBS) : List.of(texts, BLOBS);
  }
}
