package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.syntax.Condition;
import org.patois.syntax.SubQuery;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Operands;
import org.patois.typing.Typed;
import org.patois.validate.Habit;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates comparisons and the tests that are made of them. */
public final class PredicateBinder extends ScopedBinder {
  private final ExpressionBinder expressions;

  /** The operands as they were written, for {@link Habit#COLLATE_SPREADS_FROM_ANY_OPERAND}. */
  private final List<Typed> operands = new ArrayList<>();

  public PredicateBinder(Scope scope) {
    super(scope);
    this.expressions = scope.expressions();
  }

  /** Whether a test is one of the standard's, and not an engine's own. */
  static boolean binds(Condition condition) {
    return condition.getKind() != SqlKind.OTHER;
  }

  Typed bind(Condition condition) {
    boolean unary = condition instanceof Condition.IsNull || condition instanceof Condition.IsTruth;
    Typed left =
        unary ? expressions.value(condition.value()) : expressions.comparand(condition.value());
    operands.add(left);
    RexNode test = test(condition, left);
    return typing.result(
        test, binding.has(Habit.COLLATE_SPREADS_FROM_ANY_OPERAND) ? operands : List.of(left));
  }

  private RexNode test(Condition condition, Typed left) {
    if (condition instanceof Condition.IsNull test) {
      return nullTest(left, !test.isNegated());
    } else if (condition instanceof Condition.IsTruth test) {
      return truthTest(left, test.truth());
    } else if (condition instanceof Condition.IsDistinct test) {
      return Exprs.not(same(left, expressions.rightOperand("=", left, test.other())));
    } else if (condition instanceof Condition.Between between) {
      return between(left, between);
    } else if (condition instanceof Condition.InList in) {
      return inList(left, in);
    } else if (condition instanceof Condition.InQuery in) {
      return Once.ofRows(
              typing,
              List.of(uncast(in.value(), left)),
              row -> Typed.of(new SubQueryBinder(scope).in(row.get(0), in.query())))
          .rex();
    }
    return quantified(left, (Condition.Quantified) condition);
  }

  public RexNode isNull(RexNode value) {
    return Expr.of(Operation.Control.IS_NULL, typing.bool(), value);
  }

  private RexNode nullTest(Typed value, boolean wantNull) {
    RexNode settled = typing.ofAnyType(value).rex();
    if (value.type().isRow() && !binding.has(Habit.NULL_TEST_TAKES_ROW_WHOLE)) {
      return typing.intrinsic("$all_fields", typing.bool(), settled, Exprs.internal(wantNull));
    }
    return wantNull ? isNull(settled) : Exprs.not(isNull(settled));
  }

  public RexNode truthTest(Typed value, String truth) {
    if (binding.has(Habit.UNKNOWN_MEANS_NULL) && truth.equals("unknown")) {
      return nullTest(value, true);
    }
    RexNode condition = typing.condition(value, "IS " + Ascii.toUpperCase(truth));
    return truth.equals("unknown")
        ? isNull(condition)
        : Expr.of(
            Operation.Control.IS_TRUE,
            typing.bool(),
            truth.equals("true") ? condition : Exprs.not(condition));
  }

  public RexNode same(Typed left, Typed right) {
    if (Exprs.isNull(right.rex()) && right.isUntyped()) {
      return isNull(typing.settle(left).rex());
    }
    return Exprs.isNull(left.rex()) && left.isUntyped()
        ? isNull(typing.settle(right).rex())
        : compare(Comparison.SAME, left, right);
  }

  public RexNode compare(Comparison comparison, Typed left, Typed right) {
    if (typing.fields(left) != null && typing.fields(right) != null) {
      if (left.fields() != null && right.fields() != null) {
        refuseSets(List.of(left, right), "row comparison operator");
      }
      return Once.ofRows(
              typing,
              List.of(left, right),
              rows ->
                  Typed.of(
                      compareRows(
                          comparison,
                          requireNonNull(typing.fields(rows.get(0))),
                          requireNonNull(typing.fields(rows.get(1))))))
          .rex();
    }
    return compare(comparison, typing.operands(comparison, left, right));
  }

  private RexNode compare(Comparison comparison, Operands operands) {
    RexNode left = operands.left().rex();
    RexNode right = operands.right().rex();
    Ordering ordering = operands.ordering();
    if (ordering != null) {
      return Expr.of(new Operation.Compare(comparison, ordering), typing.bool(), left, right);
    }
    RexNode call = typing.invoke(requireNonNull(operands.operator())).rex();
    return comparison == Comparison.SAME
        ? Expr.of(
            Operation.Control.COALESCE,
            typing.bool(),
            call,
            Exprs.and(List.of(isNull(left), isNull(right))))
        : call;
  }

  public RexNode compareRows(Comparison comparison, List<Typed> left, List<Typed> right) {
    if (left.size() != right.size()) {
      throw binding.error(Problem.ROW_SIZES_DIFFER, left.size(), right.size());
    } else if (left.isEmpty()) {
      if (!binding.has(Habit.ROWS_COMPARE_AS_TUPLES) && comparison != Comparison.SAME) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot compare rows of zero length");
      }
      return typing.truth(comparison.holds(0));
    } else if (comparison.isEquality() || comparison == Comparison.NOT_EQUAL) {
      List<RexNode> pairs =
          IntStream.range(0, left.size())
              .mapToObj(i -> compareField(comparison, left, right, i))
              .toList();
      return comparison.isEquality() ? Exprs.and(pairs) : Exprs.or(pairs);
    }
    Comparison strict = comparison.holds(-1) ? Comparison.LESS : Comparison.GREATER;
    RexNode rest = compareField(comparison, left, right, left.size() - 1);
    for (int i = left.size() - 2; i >= 0; i--) {
      rest =
          Exprs.or(
              List.of(
                  compareField(strict, left, right, i),
                  Exprs.and(List.of(compareField(Comparison.EQUAL, left, right, i), rest))));
    }
    return rest;
  }

  private RexNode compareField(
      Comparison comparison, List<Typed> left, List<Typed> right, int index) {
    return binding
        .rules
        .expressions()
        .compareField(comparison, left.get(index), right.get(index), index, scope);
  }

  void refuseSets(List<Typed> values, String place) {
    if (!binding.has(Habit.SETS_IN_COMPARISONS)
        && Expr.anyHas(Typed.rexes(values), Expr.Trait.RETURNS_SET)) {
      throw SqlState.DATATYPE_MISMATCH.error("%s must not return a set", place);
    }
  }

  /** A volatile value is evaluated for each bound, unless the engine promises one evaluation. */
  private RexNode between(Typed value, Condition.Between between) {
    Typed low = bound(value, between.lowerBound());
    Typed high = bound(value, between.upperBound());
    operands.addAll(List.of(low, high));
    refuseSets(operands, "argument of AND");
    UnaryOperator<Typed> test =
        subject -> {
          RexNode within = range(subject, low, high);
          return Typed.of(
              between.isSymmetric()
                  ? Exprs.or(List.of(within, range(subject, high, low)))
                  : within);
        };
    boolean repeats =
        !binding.has(Habit.BETWEEN_EVALUATES_ONCE) && Expr.has(value.rex(), Expr.Trait.VOLATILE);
    return (repeats ? test.apply(value) : Once.of(typing, value, test)).rex();
  }

  private Typed bound(Typed value, SqlNode node) {
    return binding.has(Habit.ROW_SUBQUERIES_ARE_VALUES)
        ? expressions.comparand(node)
        : expressions.counterpart("<=", value, node);
  }

  private RexNode range(Typed value, Typed low, Typed high) {
    return Exprs.and(
        List.of(
            compare(Comparison.AT_LEAST, value, low), compare(Comparison.AT_MOST, value, high)));
  }

  private Typed uncast(SqlNode node, Typed value) {
    return binding.rules.expressions().member(node, value, typing);
  }

  private RexNode inList(Typed tested, Condition.InList in) {
    List<SqlNode> list = in.items();
    if (list.isEmpty()) {
      return typing.truth(false);
    }
    List<Typed> written =
        expressions.values(
            list, binding.has(Habit.TYPES_BY_DESIRE) && !tested.isUntyped() ? tested.type() : null);
    operands.addAll(written);
    // Two constants or more of the value's own type become an array, whose rows compare as wholes.
    List<Typed> fixed =
        written.stream().filter(item -> !Expr.has(item.rex(), Expr.Trait.READS_ROW)).toList();
    boolean array =
        fixed.size() > 1
            && fixed.stream()
                .allMatch(item -> item.isUntyped() || item.type().equals(tested.type()));
    for (int i = 0; i < list.size(); i++) {
      if (!array || Expr.has(written.get(i).rex(), Expr.Trait.READS_ROW)) {
        written.set(i, uncast(list.get(i), written.get(i)));
      }
    }
    Typed value =
        written.stream().anyMatch(item -> item.fields() != null)
            ? uncast(in.value(), tested)
            : tested;
    if (typing.fields(value) != null || written.stream().anyMatch(item -> item.fields() != null)) {
      List<Typed> rows = typing.listItems(value, written);
      return Once.ofRows(
              typing,
              List.of(value),
              subject ->
                  Typed.of(
                      Exprs.or(
                          rows.stream()
                              .map(row -> compare(Comparison.EQUAL, subject.get(0), row))
                              .toList())))
          .rex();
    }
    return Once.of(
            typing,
            value,
            subject -> Typed.of(membership(subject, typing.listItems(value, written))))
        .rex();
  }

  /** One look-up where all items compare in the same way; else a comparison for each. */
  private RexNode membership(Typed value, List<Typed> items) {
    List<Operands> pairs =
        items.stream().map(item -> typing.operands(Comparison.EQUAL, value, item)).toList();
    Operands first = pairs.get(0);
    Ordering ordering = first.ordering();
    if (ordering == null
        || pairs.size() == 1
        || !pairs.stream()
            .allMatch(
                pair ->
                    ordering.equals(pair.ordering())
                        && pair.left().rex().equals(first.left().rex()))) {
      return Exprs.or(pairs.stream().map(pair -> compare(Comparison.EQUAL, pair)).toList());
    }
    List<RexNode> parts = new ArrayList<>(List.of(first.left().rex()));
    pairs.forEach(pair -> parts.add(pair.right().rex()));
    return Expr.of(new Operation.InList(ordering, false), typing.bool(), parts);
  }

  private RexNode quantified(Typed value, Condition.Quantified test) {
    SqlNode candidates = test.candidates();
    return SubQuery.isScalar(candidates)
        ? new SubQueryBinder(scope)
            .quantified(
                uncast(test.value(), value),
                test.symbol(),
                test.isAny(),
                ((SubQuery) candidates).query())
        : binding
            .rules
            .expressions()
            .quantified(value, test.symbol(), test.isAny(), candidates, scope);
  }

  /** ANY or ALL over an array, or over a literal that can be read as one. */
  public RexNode overArray(Typed value, String symbol, boolean any, Typed values) {
    Typed array =
        values.isUntyped()
            ? typing.coerce(
                values, elementType(symbol, value, values).array(), CastContext.IMPLICIT)
            : values;
    if (array == null || !array.type().isArray()) {
      throw binding.error(Problem.QUANTIFIER_NEEDS_ARRAY, symbol, typing.settle(values).type());
    }
    return overArray(
        value,
        symbol,
        any,
        array.rex(),
        array.with(Expr.of(Operation.Control.ELEMENT, array.type().element())));
  }

  /** The type that the operator would give to an untyped right operand. */
  private DataType elementType(String symbol, Typed left, Typed untyped) {
    Typed probe = untyped.with(Exprs.constant(null, PseudoTypes.UNKNOWN));
    Comparison comparison = Comparison.of(symbol);
    return (comparison != null
            ? typing.operands(comparison, left, probe).right()
            : typing.resolve(Call.operator(symbol, List.of(left, probe), null)).arguments().get(1))
        .type()
        .base();
  }

  public RexNode overArray(Typed value, String symbol, boolean any, RexNode array, Typed element) {
    Operation.Control quantifier = any ? Operation.Control.ANY : Operation.Control.ALL;
    return Once.of(
            typing,
            value,
            subject ->
                Typed.of(Expr.of(quantifier, typing.bool(), array, test(symbol, subject, element))))
        .rex();
  }

  public RexNode test(String symbol, Typed left, Typed right) {
    Comparison comparison = Comparison.of(symbol);
    RexNode test =
        comparison != null
            ? compare(comparison, left, right)
            : typing.operator(symbol, List.of(left, right), null).rex();
    if (!Exprs.typeOf(test).is(typing.bool())) {
      throw SqlState.WRONG_OBJECT_TYPE.error(
          "op ANY/ALL (array) requires operator to yield boolean");
    }
    return test;
  }
}
