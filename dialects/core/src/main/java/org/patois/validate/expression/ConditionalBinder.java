package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.function.CastContext;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.syntax.Case;
import org.patois.syntax.Conditional;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Operands;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates CASE and the calls that evaluate only some of their arguments. */
public final class ConditionalBinder extends ScopedBinder {
  private final ExpressionBinder expressions;

  public ConditionalBinder(Scope scope) {
    super(scope);
    this.expressions = scope.expressions();
  }

  Typed choice(Case choice, @Nullable DataType desired) {
    SqlNode subject = choice.getValueOperand();
    return subject == null
        ? searched(choice.branches(), "CASE", desired)
        : simple(subject, choice.branches(), desired);
  }

  Typed bind(Conditional call, @Nullable DataType desired) {
    List<SqlNode> operands = call.arguments();
    return switch (call.keyword()) {
      case "nullif" ->
          nullIf(
              expressions.value(operands.get(0), desired),
              expressions.value(operands.get(1), desired),
              desired);
      case "greatest", "least" -> extreme(call, desired);

      case "grouping" -> new AggregateBinder(scope).grouping(operands);
      case "coalesce" -> coalesce(operands, "COALESCE", desired);
      default -> binding.rules.expressions().bind(call, desired, scope);
    };
  }

  public Typed searched(List<SqlNode> operands, String construct, @Nullable DataType desired) {
    String clause = construct.equals("CASE") ? "CASE/WHEN" : construct;
    return arms(operands, when -> condition(when, clause), construct, desired);
  }

  private Typed condition(SqlNode when, String clause) {
    Typed value = expressions.value(when, typing.bool());
    return typing.result(
        Binding.within(when, () -> typing.condition(value, clause)), List.of(value));
  }

  private Typed simple(SqlNode tested, List<SqlNode> branches, @Nullable DataType desired) {
    Typed written = expressions.comparand(tested);
    Typed value = binding.rules.expressions().caseSubject(written, typing);
    Typed result =
        Once.of(
            typing,
            value,
            subject ->
                arms(
                    branches,
                    when -> Binding.within(when, () -> matches(subject, when)),
                    "CASE",
                    desired));
    refuseSets(result.rex(), "CASE");
    return spreadsCollate() ? typing.result(result.rex(), List.of(value, result)) : result;
  }

  private Typed matches(Typed subject, SqlNode when) {
    List<Typed> pair =
        binding.has(Habit.COMPARED_VALUES_SHARE_A_TYPE)
            ? typing.unify(
                List.of(subject, expressions.alike(when, List.of(subject), null)),
                "CASE/WHEN",
                null)
            : List.of(subject, expressions.comparand(when));
    RexNode equal = new PredicateBinder(scope).compare(Comparison.EQUAL, pair.get(0), pair.get(1));
    return spreadsCollate() ? typing.result(equal, pair) : Typed.of(equal);
  }

  private Typed arms(
      List<SqlNode> operands,
      Function<SqlNode, Typed> condition,
      String construct,
      @Nullable DataType desired) {
    List<Typed> conditions = new ArrayList<>();
    List<Typed> results = new ArrayList<>();
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      conditions.add(condition.apply(operands.get(i)));
      results.add(expressions.alike(operands.get(i + 1), results, desired));
    }

    int otherwise = binding.has(Habit.ELSE_LEADS_THE_TYPE) ? 0 : results.size();
    results.add(otherwise, expressions.alike(Util.last(operands), results, desired));
    List<Typed> unified = typing.unify(results, construct, desired);
    List<RexNode> values = Typed.rexes(unified);
    RexNode last = values.remove(otherwise);
    List<RexNode> parts = new ArrayList<>();

    List<Typed> written = new ArrayList<>();
    for (int i = 0; i < conditions.size(); i++) {
      parts.addAll(List.of(conditions.get(i).rex(), values.get(i)));
      written.addAll(List.of(conditions.get(i), unified.get(i)));
    }
    parts.add(last);
    written.add(Util.last(unified));
    return typing.result(
        refuseSets(Expr.of(Operation.Control.CASE, Exprs.typeOf(last), parts), "CASE"),
        spreadsCollate() ? written : unified);
  }

  private boolean spreadsCollate() {
    return binding.has(Habit.COLLATE_SPREADS_FROM_ANY_OPERAND);
  }

  private RexNode refuseSets(RexNode value, String construct) {
    if (Expr.has(value, Expr.Trait.RETURNS_SET)) {
      throw binding.error(Problem.MISPLACED_SET, construct);
    }
    return value;
  }

  public Typed coalesce(List<SqlNode> operands, String construct, @Nullable DataType desired) {
    List<Typed> values = typing.unify(expressions.alike(operands, desired), construct, desired);
    return typing.result(
        refuseSets(
            Expr.of(Operation.Control.COALESCE, values.get(0).type(), Typed.rexes(values)),
            construct),
        values);
  }

  private Typed nullIf(Typed first, Typed second, @Nullable DataType desired) {
    // Rows are compared here as whole values, in which NULL equals NULL.
    List<Typed> pair =
        binding.has(Habit.COMPARED_VALUES_SHARE_A_TYPE)
            ? typing.unify(List.of(first, second), "NULLIF", desired)
            : List.of(first, second.with(second.rex()));
    Operands probe = typing.operands(Comparison.EQUAL, pair.get(0), pair.get(1));
    // Integers, and floats, of different sizes compare unconverted, so the result keeps its type.
    boolean keeps =
        !first.isUntyped()
            && Stream.of("int", "float")
                .anyMatch(
                    family ->
                        first.type().name().startsWith(family)
                            && probe.left().type().name().startsWith(family));
    boolean promoted =
        !keeps
            && (first.type().category() != Category.DATETIME || first.type().name().equals("time"));
    Typed value =
        probe.left().type().name().equals("varchar")
            ? requireNonNull(typing.coerce(first, typing.text(), CastContext.IMPLICIT))
            : promoted ? probe.left() : first;
    return Once.of(
        typing,
        value,
        subject -> {
          RexNode equal =
              new PredicateBinder(scope).compare(Comparison.EQUAL, subject, pair.get(1));
          return typing.result(
              Expr.of(
                  Operation.Control.CASE,
                  subject.type(),
                  equal,
                  Exprs.constant(null, subject.type()),
                  subject.rex()),
              pair);
        });
  }

  private Typed extreme(Conditional call, @Nullable DataType desired) {
    List<Typed> values =
        typing.unify(
            expressions.alike(call.arguments(), desired),
            Ascii.toUpperCase(call.keyword()),
            desired);
    DataType type = values.get(0).type();
    type.ordering(Collation.DEFAULT);
    List<Typed> arguments = new ArrayList<>(values);
    arguments.add(0, Typed.of(Exprs.internal(call.keyword().equals("greatest"))));
    return typing.invoke(
        new Resolved(binding.dialect.routines("$extreme").get(0), arguments, type, false));
  }
}
