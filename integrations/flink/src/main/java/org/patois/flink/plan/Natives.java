package org.patois.flink.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.jspecify.annotations.Nullable;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.FlinkTypes;
import org.patois.flink.value.InternalValues;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.NeutralValues;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.CodePointCollation;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** Knows where Flink's own comparisons mean just what the dialect's do. */
final class Natives {
  /** So many digits survive as a double, which is what a dynamic dialect makes of a decimal. */
  private static final int DOUBLE_DIGITS = 15;

  private static final int LONGEST_LIST = 1000;

  /** Flink sorts text by bytes or by UTF-16, which agree on these. Its code may lose the others. */
  private static final CharMatcher PLAIN_TEXT =
      CharMatcher.inRange(' ', '\ud7ff')
          .and(CharMatcher.noneOf("\\\u2028\u2029"))
          .and(CharMatcher.javaIsoControl().negate());

  private final Dialect dialect;
  private final Interop interop;

  Natives(Dialect dialect) {
    this.dialect = dialect;
    this.interop = Interop.of(dialect);
  }

  /** Whether Flink's equality of a carrier's values, and perhaps their order, is an ordering's. */
  boolean compares(Carrier carrier, Ordering ordering, boolean sorts) {
    if (!(carrier instanceof Carrier.Raw || carrier instanceof Carrier.Converted)) {
      return false;
    }
    boolean byCodePoint = ordering.ofText() instanceof CodePointCollation;
    boolean dynamic = interop instanceof Interop.Dynamic;
    return switch (kind(carrier)) {
      case INTEGER -> ordering.ordersNumbersByValue();
      case BOOLEAN -> ordering == Ordering.NATURAL;
      case TEXT -> !sorts && (byCodePoint || ordering == Ordering.NATURAL);
      case DECIMAL ->
          ordering.ordersNumbersByValue()
              && (!dynamic || LogicalTypeChecks.getPrecision(carrier.flinkType()) <= DOUBLE_DIGITS);
      case DATE -> dynamic ? byCodePoint : ordering == Ordering.NATURAL;
      case TIME, TIMESTAMP, INSTANT -> !dynamic && ordering == Ordering.NATURAL;
      default -> false;
    };
  }

  /** As {@link #compares}, for the values of two carriers with each other. */
  boolean compares(Carrier left, Carrier right, Ordering ordering, boolean sorts) {
    return compares(left, ordering, sorts)
        && compares(right, ordering, sorts)
        && kind(left) == kind(right)
        && (kind(left) == Kind.INTEGER
            || (kind(left) == Kind.TEXT && isVarying(left) && isVarying(right))
            || left.flinkType().equals(right.flinkType()));
  }

  static Kind kind(Carrier carrier) {
    return FlinkTypes.kind(carrier.flinkType());
  }

  private static boolean isVarying(Carrier carrier) {
    return carrier.flinkType().is(LogicalTypeRoot.VARCHAR);
  }

  /** An expression without the casts that leave its values, and their order, as they are. */
  RexNode bare(RexNode node) {
    RexNode value = Exprs.unlabelled(node);
    return value instanceof Expr expr
            && expr.operation() instanceof Operation.Invoke call
            && dialect.keepsValue(call.routine())
            && Kind.of(expr.dataType()) == Kind.of(Exprs.typeOf(expr.operand(0)))
            && Set.of(Kind.INTEGER, Kind.TEXT).contains(Kind.of(expr.dataType()))
        ? bare(expr.operand(0))
        : value;
  }

  /** A condition in Flink's own operators; null if they might mean something else. */
  @Nullable String condition(RexNode node, List<Term> row) {
    Term column = column(node, row);
    if (column != null) {
      return kind(column.carrier()) == Kind.BOOLEAN ? column.sql() : null;
    }
    Expr expr = (Expr) Exprs.unlabelled(node);
    Operation operation = expr.operation();
    if (expr.isAlwaysTrue()) {
      return "TRUE";
    } else if (operation instanceof Operation.Compare compare) {
      boolean swapped = Exprs.isConstant(expr.operand(0));
      return comparison(
          swapped ? compare.comparison().mirrored() : compare.comparison(),
          compare.ordering(),
          expr.operand(swapped ? 1 : 0),
          expr.operand(swapped ? 0 : 1),
          row);
    } else if (operation instanceof Operation.InList list) {
      return in(expr.getOperands(), list.ordering(), row);
    } else if (operation == Operation.Control.IS_NULL && column(expr.operand(0), row) != null) {
      return "(" + requireNonNull(column(expr.operand(0), row)).sql() + " IS NULL)";
    }
    String operator =
        operation == Operation.Control.AND || operation == Operation.Control.OR
            ? " " + operation + " "
            : operation == Operation.Control.NOT ? "" : null;
    if (operator == null) {
      return null;
    }
    List<@Nullable String> parts =
        expr.getOperands().stream().map(part -> condition(part, row)).toList();
    return parts.contains(null)
        ? null
        : (operator.isEmpty() ? "(NOT " : "(") + String.join(operator, parts) + ")";
  }

  private @Nullable Term column(RexNode node, List<Term> row) {
    return bare(node) instanceof RexInputRef column ? row.get(column.getIndex()) : null;
  }

  private @Nullable String comparison(
      Comparison comparison, Ordering ordering, RexNode left, RexNode right, List<Term> row) {
    Term column = column(left, row);
    if (column == null || comparison == Comparison.SAME) {
      return null;
    }
    boolean sorts = comparison != Comparison.EQUAL && comparison != Comparison.NOT_EQUAL;
    Term other = column(right, row);
    String operand =
        other == null
            ? literal(right, column.carrier(), ordering)
            : compares(column.carrier(), other.carrier(), ordering, sorts) ? other.sql() : null;
    return operand == null
        ? null
        : "(" + column.sql() + " " + comparison.symbol() + " " + operand + ")";
  }

  private @Nullable String in(List<RexNode> operands, Ordering ordering, List<Term> row) {
    Term column = column(operands.get(0), row);
    if (column == null || operands.size() < 2 || operands.size() > LONGEST_LIST) {
      return null;
    }
    List<@Nullable String> items =
        Util.skip(operands).stream()
            .map(item -> literal(item, column.carrier(), ordering))
            .toList();
    return items.contains(null)
        ? null
        : "(" + column.sql() + " IN (" + String.join(", ", items) + "))";
  }

  /** A constant as a value of a column's own type, so that Flink converts neither of them. */
  private @Nullable String literal(RexNode constant, Carrier column, Ordering ordering) {
    Object value = Exprs.valueOf(constant);
    LogicalType type = column.flinkType();
    if (value == null || !compares(column, ordering, false)) {
      return null;
    } else if (kind(column) == Kind.TEXT) {
      return value instanceof String text
              && isVarying(column)
              && ordering != Ordering.NATURAL
              && text.length() <= LogicalTypeChecks.getLength(type)
              && PLAIN_TEXT.matchesAllOf(text)
              // Calcite takes such a literal for a padded one, and may drop its spaces.
              && !text.endsWith(" ")
          ? "'" + text.replace("'", "''") + "'"
          : null;
    }
    Object held =
        column instanceof Carrier.Raw && kind(column) == Kind.INTEGER
            ? whole(value, type)
            : InternalValues.exactly(value, Exprs.typeOf(constant), type, interop);
    if (held instanceof Integer day && kind(column) == Kind.DATE) {
      LocalDate date = LocalDate.ofEpochDay(day);
      return date.getYear() >= 1 && date.toString().length() == "2000-01-01".length()
          ? "DATE '" + date + "'"
          : null;
    } else if (held instanceof TimestampData time && kind(column) == Kind.TIMESTAMP) {
      String text = NeutralValues.text(time.toLocalDateTime());
      return new Term("TIMESTAMP '" + text + "'", column).cast(type);
    } else if (held instanceof DecimalData number) {
      return new Term(number.toBigDecimal().toPlainString(), column).cast(type);
    }
    return held != null && (kind(column) == Kind.INTEGER || kind(column) == Kind.BOOLEAN)
        ? held.toString()
        : null;
  }

  /** A raw integer may also be a dialect's number for a day, which has no neutral form. */
  private static @Nullable Object whole(Object value, LogicalType type) {
    return value instanceof Long || value instanceof Integer || value instanceof Short
        ? InternalValues.integer(((Number) value).longValue(), type)
        : null;
  }
}
