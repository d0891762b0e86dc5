package org.patois.codegen;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.patois.plan.Comparison;
import org.patois.type.CodePointCollation;
import org.patois.type.Ordering;

/** Writes comparisons, with Java's own operators where the ordering agrees with them. */
final class ComparisonWriter {
  private final ExpressionWriter expressions;

  ComparisonWriter(ExpressionWriter expressions) {
    this.expressions = expressions;
  }

  /** Whether an ordering holds strings equal only if they are identical. */
  static boolean isExact(Ordering ordering) {
    return ordering.ofText() instanceof CodePointCollation;
  }

  Value compare(Comparison comparison, Ordering ordering, Value left, Value right) {
    Value result =
        expressions.unlessNull(
            List.of(left, right),
            boolean.class,
            null,
            false,
            test(comparison, ordering, left, right));
    if (comparison != Comparison.SAME) {
      return result;
    }
    return Value.of(
        expressions.code.declare(
            boolean.class, result.code() + " || (" + left.isNull() + " && " + right.isNull() + ")"),
        boolean.class,
        Value.NEVER);
  }

  private String test(Comparison comparison, Ordering ordering, Value left, Value right) {
    String operator =
        comparison.isEquality()
            ? " == "
            : comparison == Comparison.NOT_EQUAL ? " != " : " " + comparison.symbol() + " ";
    boolean equality = comparison.isEquality() || comparison == Comparison.NOT_EQUAL;
    if (left.isWhole() && right.isWhole() && ordering.ordersNumbersByValue()) {
      return left.code() + operator + right.code();
    } else if (left.isDecimal() && right.isDecimal()) {
      int scale = Math.max(left.scale(), right.scale());
      return expressions.speculative
          ? DecimalWriter.rescaled(left, scale) + operator + DecimalWriter.rescaled(right, scale)
          : general(ordering, left, right) + operator + "0";
    } else if (equality
        && left.type() == String.class
        && right.type() == String.class
        && isExact(ordering)) {
      return (comparison == Comparison.NOT_EQUAL ? "!" : "")
          + left.code()
          + ".equals("
          + right.code()
          + ")";
    } else if (left.type() == String.class
        && right.type() == String.class
        && isExact(ordering)
        && (expressions.isSimpleText(left) || expressions.isSimpleText(right))) {
      return left.code() + ".compareTo(" + right.code() + ")" + operator + "0";
    } else if (Stream.of(left, right).allMatch(value -> value.isFloating() || value.isWhole())
        && (left.isFloating() || right.isFloating())) {
      return "("
          + isPlain(left)
          + " && "
          + isPlain(right)
          + " ? "
          + left.as(double.class)
          + operator
          + right.as(double.class)
          + " : "
          + general(ordering, left, right)
          + operator
          + "0)";
    }
    return general(ordering, left, right) + operator + "0";
  }

  /** The dialects differ on NaN, and a double cannot hold every long. */
  private static String isPlain(Value number) {
    String code = number.code();
    return number.isFloating() ? code + " == " + code : code + " == (long) (int) " + code;
  }

  private String general(Ordering ordering, Value left, Value right) {
    return expressions.code.reference(ordering, Comparator.class)
        + ".compare("
        + left.as(Object.class)
        + ", "
        + right.as(Object.class)
        + ")";
  }
}
