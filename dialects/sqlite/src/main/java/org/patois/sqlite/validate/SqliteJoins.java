package org.patois.sqlite.validate;

import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlJoin;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.syntax.FromItem;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.query.JoinRules;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** SQLite's joins, whose USING converts neither side. */
public class SqliteJoins implements JoinRules {
  private static final int MAX_TABLES = 64;

  /** The arguments of table functions are conditions, and so may name a later table. */
  @Override
  public boolean mayReadItsRight(SqlJoin join) {
    return join.getLeft() instanceof FromItem item
        && item.source == FromItem.Source.FUNCTIONS
        && (join.getJoinType() == JoinType.INNER || join.getJoinType() == JoinType.COMMA)
        && !join.isNatural()
        && join.getConditionType() != JoinConditionType.USING;
  }

  @Override
  public void checkTableCount(int count) {
    if (count > MAX_TABLES) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("at most %d tables in a join", MAX_TABLES);
    }
  }

  /**
   * After a RIGHT JOIN, SQLite compares the first of the left tables' values that is not NULL, as
   * if it were the first table's.
   */
  @Override
  public Typed leftOperand(Source left, Attribute shared, JoinRelType type, Scope scope) {
    NameBinder names = new NameBinder(scope);
    if (type.generatesNullsOnLeft() && names.named(left.columns(), shared.name()).size() > 1) {
      throw SqlState.AMBIGUOUS_COLUMN.error("ambiguous reference to %s in USING()", shared.name());
    }
    List<Typed> all =
        left.ranges().stream()
            .flatMap(range -> names.named(range.attributes(), shared.name()).stream().limit(1))
            .map(Attribute::value)
            .toList();
    return all.size() < 2 || all.get(0).equals(shared.value())
        ? shared.value()
        : firstNotNull(all, scope.binding.typing);
  }

  @Override
  public Typed oneValue(Typed left, Typed right, JoinRelType type, Typing typing) {
    return type == JoinRelType.RIGHT ? right : left;
  }

  @Override
  public Typed eitherValue(Typed left, Typed right, Typing typing) {
    return firstNotNull(List.of(left, right), typing);
  }

  /** The result has the first value's collation and affinity, whichever value it takes. */
  private static Typed firstNotNull(List<Typed> values, Typing typing) {
    List<Typed> unified = typing.unify(values, "JOIN/USING", null);
    RexNode any = Expr.of(Operation.Control.COALESCE, unified.get(0).type(), Typed.rexes(unified));
    return values.get(0).with(any).with(values.get(0).hint().unapplied());
  }
}
