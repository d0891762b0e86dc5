package org.patois.standard.stored;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.intrinsic.TextTests;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.standard.call.Declarations;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Translates the calls of Calcite's standard operators whose meaning our loop can keep exactly. */
final class CalciteCalls {
  private static final Map<SqlKind, Comparison> COMPARISONS =
      Map.of(
          SqlKind.EQUALS,
          Comparison.EQUAL,
          SqlKind.NOT_EQUALS,
          Comparison.NOT_EQUAL,
          SqlKind.LESS_THAN,
          Comparison.LESS,
          SqlKind.LESS_THAN_OR_EQUAL,
          Comparison.AT_MOST,
          SqlKind.GREATER_THAN,
          Comparison.GREATER,
          SqlKind.GREATER_THAN_OR_EQUAL,
          Comparison.AT_LEAST,
          SqlKind.IS_NOT_DISTINCT_FROM,
          Comparison.SAME);

  /** By operator and not by kind, which the checked ones and those on dates may share. */
  private static final Map<SqlOperator, String> ARITHMETIC =
      new IdentityHashMap<>(
          Map.of(
              SqlStdOperatorTable.PLUS,
              "plus",
              SqlStdOperatorTable.MINUS,
              "minus",
              SqlStdOperatorTable.MULTIPLY,
              "times",
              SqlStdOperatorTable.DIVIDE,
              "divide",
              SqlStdOperatorTable.MOD,
              "mod"));

  private static final CharMatcher WILDCARDS = CharMatcher.anyOf("%_\\");

  private final Operands operands;
  private final DataType bool;

  CalciteCalls(Operands operands) {
    this.operands = operands;
    this.bool = operands.bool;
  }

  /** Takes the call's operands, translated. Null if it has no exact equal. */
  @Nullable RexNode of(RexCall call, List<Output> fields) {
    if (call.isA(SqlKind.IS_NULL) || call.isA(SqlKind.IS_NOT_NULL)) {
      RexNode test = isNull(fields.get(0));
      return test == null || call.isA(SqlKind.IS_NULL) ? test : Exprs.not(test);
    }
    List<RexNode> parts = all(fields, operands::of);
    DataType type = operands.typeFor(call.getType());
    if (parts == null || parts.isEmpty() || type == null) {
      return null;
    }
    Comparison comparison = COMPARISONS.get(call.getKind());
    String arithmetic = ARITHMETIC.get(call.getOperator());
    if (comparison != null || arithmetic != null) {
      return comparison != null
          ? compare(comparison, parts)
          : arithmetic(requireNonNull(arithmetic), call, parts, Kind.of(type));
    }
    RexNode first = parts.get(0);
    return switch (call.getKind()) {
      case AND -> Exprs.and(parts);
      case OR -> Exprs.or(parts);
      case NOT -> Exprs.not(first);
      case IS_TRUE -> isTrue(first);
      case IS_FALSE -> isTrue(Exprs.not(first));
      case IS_NOT_TRUE -> Exprs.not(isTrue(first));
      case IS_NOT_FALSE -> Exprs.not(isTrue(Exprs.not(first)));
      case CAST ->
          widens(call.getOperands().get(0).getType(), call.getType())
              ? operands.as(Kind.of(type), first)
              : null;
      case CASE -> choice(call, parts, type);
      case LIKE ->
          call.getOperator().equals(SqlStdOperatorTable.LIKE) && parts.size() == 2
              ? like(first, parts.get(1))
              : null;
      default -> null;
    };
  }

  /** The translations of some items; null if one has none. */
  static <T, R> @Nullable List<R> all(List<T> items, Function<T, @Nullable R> translation) {
    List<R> results = new ArrayList<>();
    for (T item : items) {
      R result = translation.apply(item);
      if (result == null) {
        return null;
      }
      results.add(result);
    }
    return results;
  }

  @Nullable RexNode isNull(Output field) {
    return field.wrappers().isEmpty()
        ? Expr.of(Operation.Control.IS_NULL, bool, field.value())
        : null;
  }

  private RexNode isTrue(RexNode condition) {
    return Expr.of(Operation.Control.IS_TRUE, bool, condition);
  }

  private @Nullable RexNode compare(Comparison comparison, List<RexNode> parts) {
    DataType left = Exprs.typeOf(parts.get(0));
    DataType right = Exprs.typeOf(parts.get(1));
    Kind kind = Kind.of(Kind.of(left) == Kind.INTEGER ? right : left);
    // An index serves only a column that is not converted.
    List<RexNode> alike =
        Kind.of(left) == Kind.of(right) && left.valueClass() == right.valueClass()
            ? parts
            : all(parts, part -> operands.as(kind, part));
    if (alike == null) {
      return null;
    } else if (kind == Kind.FLOAT) {
      // Whether -0 equals 0 in Calcite depends on whether its code has boxed them.
      return switch (comparison) {
        case LESS -> Operands.call("less", bool, alike.get(0), alike.get(1));
        case GREATER -> Operands.call("less", bool, alike.get(1), alike.get(0));
        case AT_MOST -> Operands.call("atMost", bool, alike.get(0), alike.get(1));
        case AT_LEAST -> Operands.call("atMost", bool, alike.get(1), alike.get(0));
        default -> null;
      };
    }
    DataType type = Exprs.typeOf(alike.get(0));
    boolean equality = comparison.isEquality() || comparison == Comparison.NOT_EQUAL;
    return Expr.of(
        new Operation.Compare(
            comparison, equality ? equality(type) : CalciteFunctions.ordering(type)),
        bool,
        alike);
  }

  /** An ordering that holds the same values equal as Calcite does, and that our loop knows. */
  static Ordering equality(DataType type) {
    return Kind.of(type) == Kind.TEXT ? Collation.DEFAULT : CalciteFunctions.ordering(type);
  }

  private @Nullable RexNode arithmetic(String name, RexCall call, List<RexNode> parts, Kind kind) {
    List<RexNode> alike = all(parts, part -> operands.as(kind, part));
    if (alike == null || alike.size() != 2) {
      return null;
    } else if (kind == Kind.INTEGER) {
      return narrowed(
          Operands.call(name, operands.bigint, alike.get(0), alike.get(1)), call.getType());
    } else if (kind == Kind.FLOAT) {
      return name.equals("mod")
          ? null
          : Operands.call(name + "Doubles", operands.real, alike.get(0), alike.get(1));
    }
    int left = scale(call.getOperands().get(0).getType());
    int right = scale(call.getOperands().get(1).getType());
    boolean exact =
        kind == Kind.DECIMAL
            && !name.equals("divide")
            && !name.equals("mod")
            && call.getType().getScale()
                == (name.equals("times") ? left + right : Math.max(left, right));
    Operation.Invoke own = exact ? operands.onDecimals(call.getOperator().getName(), alike) : null;
    return own == null ? null : Expr.of(own, own.site().resultType(), alike);
  }

  /** A long, as Java would have computed it in a type. */
  @Nullable RexNode narrowed(RexNode value, RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.BIGINT
        ? value
        : type.getSqlTypeName() == SqlTypeName.INTEGER
            ? Operands.call("wrap", operands.bigint, value)
            : null;
  }

  private static int scale(RelDataType type) {
    return Math.max(type.getScale(), 0);
  }

  /** Whether a cast can neither fail nor round, unless an integer becomes a double. */
  private static boolean widens(RelDataType from, RelDataType to) {
    Kind source = CalciteTypes.kind(from);
    Kind target = CalciteTypes.kind(to);
    if (from.isNullable() && !to.isNullable()) {
      return false;
    } else if (target == Kind.TEXT) {
      return source == target
          && to.getSqlTypeName() == SqlTypeName.VARCHAR
          && (to.getPrecision() < 0
              || (from.getPrecision() >= 0 && to.getPrecision() >= from.getPrecision()));
    } else if (target == Kind.DECIMAL || target == Kind.INTEGER) {
      return (source == target || source == Kind.INTEGER)
          && scale(to) >= scale(from)
          && to.getPrecision() - scale(to) >= from.getPrecision() - scale(from);
    }
    return target == Kind.FLOAT
        ? source == target || source == Kind.INTEGER
        : source == target && to.getPrecision() >= from.getPrecision();
  }

  private @Nullable RexNode choice(RexCall call, List<RexNode> parts, DataType type) {
    List<RexNode> alike = new ArrayList<>(parts);
    List<Integer> results =
        IntStream.range(0, parts.size())
            .filter(i -> i % 2 == 1 || i == parts.size() - 1)
            .boxed()
            .toList();
    boolean uniform =
        results.stream()
            .allMatch(i -> Exprs.typeOf(parts.get(i)).valueClass() == type.valueClass());
    DataType result = uniform || Kind.of(type) != Kind.INTEGER ? type : operands.bigint;
    for (int i : results) {
      RelDataType given = call.getOperands().get(i).getType();
      RexNode value = uniform ? parts.get(i) : operands.as(Kind.of(type), parts.get(i));
      if (value == null
          || !(SqlTypeUtil.equalSansNullability(given, call.getType())
              || widens(given, call.getType()))) {
        return null;
      }
      alike.set(i, Exprs.relabel(value, result));
    }
    return Expr.of(Operation.Control.CASE, result, alike);
  }

  private @Nullable RexNode like(RexNode value, RexNode constant) {
    if (!(Exprs.valueOf(constant) instanceof String pattern)) {
      return null;
    }
    String text = CharMatcher.is('%').trimFrom(pattern);
    if (text.length() == pattern.length() || WILDCARDS.matchesAnyOf(text)) {
      return null;
    }
    String method =
        !pattern.startsWith("%") ? "startsWith" : pattern.endsWith("%") ? "contains" : "endsWith";
    return Declarations.call(
        TextTests.class,
        method,
        List.of(value, Exprs.constant(text, Exprs.typeOf(constant))),
        bool);
  }
}
