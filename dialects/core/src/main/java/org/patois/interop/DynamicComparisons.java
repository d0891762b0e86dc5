package org.patois.interop;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.CodePointCollation;
import org.patois.type.Ordering;

/**
 * A dynamic dialect sees a host's dates as ISO text, and its decimals as integers or reals. Both
 * conversions keep the order. So a comparison with a constant can convert the constant, once, and
 * leave the column as the host holds it.
 */
final class DynamicComparisons {
  /** No two decimals of so few digits are the same double. */
  private static final int EXACT_DIGITS = 15;

  private static final int LONGEST_LIST = 20;

  /** Outside the years 0 to 9999 the text starts with a sign, which sorts before any digit. */
  private static final LocalDate LAST_DAY = LocalDate.of(9999, 12, 31);

  private final Interop.Dynamic interop;
  private final RexBuilder builder;
  private final RelDataType rowType;
  private final List<Column> columns;

  DynamicComparisons(
      Interop.Dynamic interop, RexBuilder builder, RelDataType rowType, List<Column> columns) {
    this.interop = interop;
    this.builder = builder;
    this.rowType = rowType;
    this.columns = columns;
  }

  /** Null unless a condition is such a comparison, or such an IN list. */
  @Nullable RexNode of(RexNode condition) {
    if (!(condition instanceof Expr test)) {
      return null;
    }
    List<RexNode> operands = Exprs.map(test.getOperands(), Exprs::unlabelled);
    if (test.operation() instanceof Operation.Compare compare) {
      boolean reversed = Exprs.isConstant(operands.get(0));
      SqlOperator operator = StandardCalls.operator(compare.comparison());
      return compare.comparison() == Comparison.SAME
          ? null
          : compared(
              operands.get(reversed ? 1 : 0),
              reversed ? requireNonNull(operator.reverse()) : operator,
              operands.get(reversed ? 0 : 1),
              compare.ordering());
    } else if (test.operation() instanceof Operation.InList list
        && operands.size() <= LONGEST_LIST) {
      List<RexNode> tests = new ArrayList<>();
      for (RexNode item : Util.skip(operands)) {
        RexNode equal =
            compared(operands.get(0), SqlStdOperatorTable.EQUALS, item, list.ordering());
        if (equal == null) {
          return null;
        }
        tests.add(equal);
      }
      return tests.isEmpty() ? null : RexUtil.composeDisjunction(builder, tests);
    }
    return null;
  }

  private @Nullable RexNode compared(
      RexNode left, SqlOperator operator, RexNode right, Ordering ordering) {
    Object constant = Exprs.valueOf(right);
    if (constant == null || !(left instanceof RexInputRef reference)) {
      return null;
    }
    RexNode column = RexInputRef.of(reference.getIndex(), rowType);
    Kind seen = Kind.of(columns.get(reference.getIndex()).type());
    Kind kind = CalciteTypes.kind(column.getType());
    if (kind == Kind.DATE && seen == Kind.TEXT && ordering.ofText() instanceof CodePointCollation) {
      return interop.toNeutral(constant, kind) instanceof LocalDate day
              && day.getYear() >= 1
              && !day.isAfter(LAST_DAY)
              && NeutralValues.text(day).equals(constant)
          ? date(column, operator, day)
          : null;
    }
    return kind == Kind.DECIMAL
            && seen == Kind.DYNAMIC
            && ordering.ordersNumbersByValue()
            && interop.toNeutral(constant, kind) instanceof BigDecimal number
        ? decimal(column, operator, number)
        : null;
  }

  private RexNode date(RexNode column, SqlOperator operator, LocalDate day) {
    RexNode plain = builder.makeCall(operator, column, literal(day));
    BiFunction<SqlOperator, SqlOperator, RexNode> withLastDay =
        (connective, comparison) ->
            builder.makeCall(
                connective, plain, builder.makeCall(comparison, column, literal(LAST_DAY)));
    return switch (operator.getKind()) {
      case LESS_THAN, LESS_THAN_OR_EQUAL ->
          withLastDay.apply(SqlStdOperatorTable.OR, SqlStdOperatorTable.GREATER_THAN);
      case GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          withLastDay.apply(SqlStdOperatorTable.AND, SqlStdOperatorTable.LESS_THAN_OR_EQUAL);
      default -> plain;
    };
  }

  private RexNode literal(LocalDate day) {
    return builder.makeDateLiteral(DateString.fromDaysSinceEpoch((int) day.toEpochDay()));
  }

  /** The constant must fit the column's type, since Calcite may round it to that. */
  private @Nullable RexNode decimal(RexNode column, SqlOperator operator, BigDecimal number) {
    RelDataType type = column.getType();
    if (type.getPrecision() > EXACT_DIGITS
        || type.getScale() < 0
        || type.getScale() > type.getPrecision()
        || number.stripTrailingZeros().scale() > type.getScale()) {
      return null;
    }
    BigDecimal scaled = number.setScale(type.getScale(), RoundingMode.UNNECESSARY);
    return scaled.precision() > type.getPrecision()
        ? null
        : builder.makeCall(operator, column, builder.makeExactLiteral(scaled));
  }
}
