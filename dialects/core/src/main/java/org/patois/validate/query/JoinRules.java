package org.patois.validate.query;

import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.sql.SqlJoin;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** The steps in which engines' joins differ. */
public interface JoinRules {
  /** Whether a left side that names an unknown column is tried again after the right side. */
  default boolean mayReadItsRight(SqlJoin join) {
    return false;
  }

  /** Refuses a join of too many tables. */
  default void checkTableCount(int count) {}

  /** What USING compares the right side's column with. */
  default Typed leftOperand(Source left, Attribute shared, JoinRelType type, Scope scope) {
    return shared.value();
  }

  /** The column of USING where one side always has the value. */
  default Typed oneValue(Typed left, Typed right, JoinRelType type, Typing typing) {
    List<Typed> pair = typing.unify(List.of(left, right), "JOIN/USING", null);
    // Either side of an inner join will do, so one that needs no conversion is preferred.
    boolean onlyRightFits =
        type == JoinRelType.INNER
            && !pair.get(0).type().equals(left.type())
            && pair.get(1).type().equals(right.type());
    return pair.get(type == JoinRelType.RIGHT || onlyRightFits ? 1 : 0);
  }

  /** The column of USING where it is the left value if there is one, and else the right. */
  default Typed eitherValue(Typed left, Typed right, Typing typing) {
    List<Typed> pair = typing.unify(List.of(left, right), "JOIN/USING", null);
    return typing.result(
        Expr.of(Operation.Control.COALESCE, pair.get(0).type(), Typed.rexes(pair)), pair);
  }
}
