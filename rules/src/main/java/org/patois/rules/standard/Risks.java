package org.patois.rules.standard;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.interpreter.Bindables;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;

/** What may move in a plan of Calcite's own nodes without anyone noticing. */
public final class Risks {
  /** The operators that fail only if an operand does. */
  private static final Set<SqlKind> TOTAL =
      EnumSet.of(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.IS_TRUE,
          SqlKind.IS_NOT_TRUE,
          SqlKind.IS_FALSE,
          SqlKind.IS_NOT_FALSE,
          SqlKind.CASE,
          SqlKind.COALESCE,
          SqlKind.SEARCH,
          SqlKind.CHAR_LENGTH);

  private static final Set<SqlOperator> ON_TEXT =
      Set.of(SqlStdOperatorTable.UPPER, SqlStdOperatorTable.LOWER, SqlStdOperatorTable.CONCAT);

  /** Beyond this depth a plan is taken to drop rows. A planner's graph may have cycles. */
  private static final int DEEPEST = 20;

  /** An operator that tells whether its calls can fail. */
  public interface Informed {
    boolean cannotFail();
  }

  private Risks() {}

  /** Whether an expression may be evaluated more often, or for other rows. */
  public static boolean isHarmless(RexNode node) {
    if (node instanceof RexCall call) {
      return isMovable(call) && cannotFail(call);
    }
    return node instanceof RexInputRef
        || node instanceof RexLiteral
        || node instanceof RexDynamicParam;
  }

  private static boolean cannotFail(RexNode node) {
    return node instanceof RexCall call
        ? isTotal(call) && call.getOperands().stream().allMatch(Risks::cannotFail)
        : isHarmless(node);
  }

  private static boolean isTotal(RexCall call) {
    List<RexNode> operands = call.getOperands();
    RexNode last = operands.isEmpty() ? call : Util.last(operands);
    if (call.isA(SqlKind.BINARY_COMPARISON)) {
      return operands.stream()
              .noneMatch(operand -> operand.getType().getSqlTypeName() == SqlTypeName.ANY)
          && operands.get(0).getType().getFamily() == last.getType().getFamily();
    }
    return switch (call.getKind()) {
      case CAST ->
          RexUtil.isLosslessCast(call)
              && (call.getType().isNullable() || !last.getType().isNullable());
      // A conformance may have the others checked for overflow, after these rules have run.
      case PLUS, MINUS, TIMES, MINUS_PREFIX -> SqlTypeUtil.isApproximateNumeric(call.getType());
      case LIKE ->
          operands.size() == 2
              && last instanceof RexLiteral
              && call.getOperator().equals(SqlStdOperatorTable.LIKE);
      default ->
          call.isA(TOTAL)
              || ON_TEXT.contains(call.getOperator())
              || (call.getOperator() instanceof Informed own && own.cannotFail());
    };
  }

  /** Whether an expression has one value for a row, at whichever node of the plan it stands. */
  static boolean isMovable(RexNode node) {
    if (node instanceof RexFieldAccess access) {
      return isMovable(access.getReferenceExpr());
    }
    return node instanceof RexCall call
        ? !(call instanceof RexOver || call instanceof RexSubQuery)
            && call.getOperator().isDeterministic()
            && call.getOperands().stream().allMatch(Risks::isMovable)
        : isHarmless(node);
  }

  /**
   * Whether an expression may go down to just above a plan, whose rows it has anyway. One that can
   * fail is kept away from a guard, since Calcite's own rules would merge the two.
   */
  static boolean mayApproach(RexNode node, RelNode plan) {
    return isHarmless(node) || (isMovable(node) && !dropsRows(plan, 0));
  }

  private static boolean dropsRows(RelNode plan, int depth) {
    RelNode node = plan.stripped();
    if (node instanceof TableScan) {
      return node instanceof Bindables.BindableTableScan scan && !scan.filters.isEmpty();
    }
    boolean keepsRows = node instanceof Project || node instanceof Union || node instanceof Values;
    return !keepsRows
        || depth > DEEPEST
        || node.getInputs().stream().anyMatch(input -> dropsRows(input, depth + 1));
  }

  /** Whether a sort gives all of its input's rows. */
  public static boolean dropsNothing(Sort sort) {
    return sort.fetch == null
        && (sort.offset == null
            || (sort.offset instanceof RexLiteral offset
                && BigDecimal.ZERO.equals(offset.getValueAs(BigDecimal.class))));
  }

  /** A filter that nothing has simplified, so that its conditions keep their order. */
  public static RelNode filter(RelNode input, List<RexNode> conditions) {
    RexNode all = RexUtil.composeConjunction(input.getCluster().getRexBuilder(), conditions);
    return all.isAlwaysTrue()
        ? input
        : LogicalFilter.create(input, RexUtil.flatten(input.getCluster().getRexBuilder(), all));
  }
}
