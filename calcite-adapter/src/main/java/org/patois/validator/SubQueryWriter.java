package org.patois.validator;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.RowList;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Writes the sub-queries that the host runs itself: those that read no outer row. */
final class SubQueryWriter {
  private final Restatement statement;

  SubQueryWriter(Restatement statement) {
    this.statement = statement;
  }

  /**
   * Whether the host runs a node's sub-query exactly. Its decorrelators do not keep the meaning of
   * every correlated one, nor its IN the NULLs of a row, and its converter misplaces one in FROM.
   */
  static boolean suitsHost(Operation.SubQuery query, RelNode node) {
    return isPlain(query)
        && (query.reduction() != Operation.Reduction.SCALAR || hasOneRowAtMost(query.plan()))
        && !(node instanceof Expansion)
        && !(node instanceof Join join && join.getJoinType() != JoinRelType.INNER);
  }

  /** For a second row Calcite has an error of its own, which it raises even if nothing reads it. */
  private static boolean hasOneRowAtMost(RelNode plan) {
    if (plan instanceof Project || plan instanceof Filter) {
      return hasOneRowAtMost(plan.getInput(0));
    }
    return (plan instanceof Grouping grouping && grouping.keys.isEmpty())
        || (plan instanceof RowList list && list.rows.size() == 1)
        || (plan instanceof Limit limit
            && limit.count != null
            && Long.valueOf(1).equals(Exprs.valueOf(limit.count)));
  }

  private static boolean isPlain(Operation.SubQuery query) {
    return query.slots().isEmpty()
        && query.orderings().size() <= 1
        && query.reduction() != Operation.Reduction.ARRAY;
  }

  /** The term for a sub-query. */
  RexNode write(Expr expr) {
    Operation.SubQuery query = (Operation.SubQuery) expr.operation();
    if (!isPlain(query)) {
      throw Restatement.refusal("a sub-query for which no join is certain to mean the same");
    }
    Draft rows = statement.queries.write(query.plan());
    SqlNode node =
        switch (query.reduction()) {
          case EXISTS ->
              SqlStdOperatorTable.EXISTS.createCall(
                  Nodes.POS, statement.selects.write(rows, List.of(), false));
          case IN -> in(expr.operand(0), rows, query.orderings().get(0));
          case FIRST -> scalar(firstRow(rows), expr.dataType());
          default -> scalar(rows, expr.dataType());
        };
    return statement.terms.add(node, expr.dataType());
  }

  private Draft firstRow(Draft rows) {
    return (rows.counts() == null ? rows : statement.selects.nested(rows))
        .limit(null, Nodes.number(1));
  }

  private SqlNode scalar(Draft rows, DataType type) {
    SqlNode value = statement.expressions.own(Exprs.relabel(rows.columns().get(0), type));
    return SqlStdOperatorTable.SCALAR_QUERY.createCall(
        Nodes.POS, statement.selects.write(rows, List.of(value), false));
  }

  private SqlNode in(RexNode value, Draft rows, Ordering ordering) {
    RexNode column = SelectWriter.guarded(rows.columns().get(0), rows);
    SqlNode member = statement.expressions.matchKey(column, value, ordering);
    return SqlStdOperatorTable.IN.createCall(
        Nodes.POS,
        statement.expressions.matchKey(value, column, ordering),
        statement.selects.write(rows, List.of(member), false));
  }
}
