package org.patois.sqlite.typing;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.typing.Typed;

/**
 * SQLite gives a compound's column the first affinity among its arms, unless an arm may contradict
 * it. It judges that by the arm's form alone.
 */
final class CompoundAffinity {
  private CompoundAffinity() {}

  static Affinity of(List<Typed> arms) {
    Affinity first =
        arms.stream()
            .map(Affinity::of)
            .filter(own -> own != Affinity.NONE)
            .findFirst()
            .orElse(Affinity.NONE);
    boolean text = first == Affinity.TEXT || first == Affinity.UNAPPLIED_TEXT;
    boolean contradicted =
        (text || first.isNumeric()) && arms.stream().anyMatch(arm -> mayHold(arm, !text));
    return contradicted ? Affinity.BLOB : first;
  }

  /** Whether an arm may give text or, if that is not asked, a number. */
  private static boolean mayHold(Typed arm, boolean text) {
    return switch (Affinity.of(arm)) {
      case NONE -> mayHold(arm.rex(), text);
      case TEXT -> text;
      case NUMERIC, INTEGER, REAL -> !text;
      case BLOB, UNAPPLIED, UNAPPLIED_TEXT -> true;
    };
  }

  private static boolean mayHold(RexNode written, boolean text) {
    RexNode value = Exprs.unlabelled(written);
    Operation operation = Expr.operationOf(value);
    if (operation instanceof Operation.Constant constant) {
      Object held = constant.value();
      return text ? held instanceof String : held instanceof Number || held instanceof Boolean;
    } else if (operation == Operation.Control.CASE) {
      List<RexNode> parts = ((Expr) value).getOperands();
      return IntStream.range(0, parts.size())
          .anyMatch(i -> (i % 2 == 1 || i == parts.size() - 1) && mayHold(parts.get(i), text));
    }
    String operator = operation instanceof Operation.Invoke call ? call.routine().name() : "";
    if (operator.equals("||")) {
      return text;
    }
    // A column, a parameter or a function may give anything.
    return !text || !(value.getType() == SqliteTypes.BOOL || operator.matches("[-+*/%&|~]|<<|>>"));
  }
}
