package org.patois.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.batch.Column;
import org.patois.codegen.Generator;
import org.patois.eval.Evaluator;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;

/**
 * The parts of some expressions that are the same for every row, such as parameters and sub-queries
 * that read no column. Each is computed once in a run, and appended to batches as a constant
 * column.
 */
final class Invariants {
  private final int width;
  private final FlowCompiler compiler;
  private final List<Evaluator> values = new ArrayList<>();

  /** Takes the number of columns that the batches have. */
  Invariants(int width, FlowCompiler compiler) {
    this.width = width;
    this.compiler = compiler;
  }

  static boolean isInvariant(RexNode node) {
    return !Expr.has(node, Expr.Trait.READS_ROW)
        && !Expr.has(node, Expr.Trait.OPEN_SUBJECT)
        && !Expr.has(node, Expr.Trait.OPEN_ELEMENT);
  }

  /** The expression with a column for each such part. Literals stay, for the JIT's sake. */
  RexNode lift(RexNode expression) {
    return Exprs.replace(
        expression,
        part ->
            Exprs.isConstant(part) || Generator.isInterpreted(part)
                ? part
                : isInvariant(part) ? new RexInputRef(add(part), part.getType()) : null);
  }

  /** Returns the value's column. */
  int add(RexNode value) {
    values.add(compiler.rows.interpreted(value));
    return width + values.size() - 1;
  }

  /** The columns that a lifted expression reads of the batch itself. */
  BitSet ownColumns(RexNode lifted) {
    return Exprs.columns(lifted).get(0, width);
  }

  Column[] evaluate(Run run) {
    Column[] columns = new Column[values.size()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = Column.constant(values.get(i).evaluate(Evaluator.NO_ROW, run.frame()));
    }
    return columns;
  }
}
