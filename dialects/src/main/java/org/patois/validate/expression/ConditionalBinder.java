package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Derivation;
import org.patois.typing.Operands;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.scope.Scope;

/** Validates CASE and the calls that evaluate only some of their arguments. */
final class ConditionalBinder {
  /** SQLite spells these as ordinary functions. */
  static final Set<String> SQLITE_FUNCTIONS =
      Set.of("coalesce", "ifnull", "iif", "if", "likely", "unlikely", "likelihood");

  private final Scope scope;
  private final Binding binding;
  private final Typing typing;
  private final ExpressionBinder expressions;

  ConditionalBinder(Scope scope) {
    this.scope = scope;
    this.binding = scope.binding;
    this.typing = binding.typing;
    this.expressions = scope.expressions();
  }

  Typed bind(Phrase phrase, @Nullable DataType desired) {
    List<SqlNode> operands = phrase.getOperandList();
    if (phrase.form() == Form.CASE) {
      return searched(operands, "CASE", desired);
    } else if (phrase.form() == Form.SIMPLE_CASE) {
      return simple(phrase, desired);
    }
    return switch (phrase.word()) {
      case "if" -> searched(operands, "IF", desired);
      case "nullif" ->
          nullIf(
              expressions.value(phrase.get(0), desired),
              expressions.value(phrase.get(1), desired),
              desired);
      case "greatest", "least" -> extreme(phrase, desired);
      case "iferror", "iserror" -> onError(phrase, desired);
      case "grouping" -> new AggregateBinder(scope).grouping(operands);
      default -> coalesce(operands, Ascii.toUpperCase(phrase.word()), desired);
    };
  }

  Typed sqliteFunction(FunctionCall call) {
    String name = Ascii.toLowerCase(call.word());
    List<SqlNode> arguments = new ArrayList<>(call.getOperandList());
    int count = arguments.size();
    boolean hint = name.contains("like");
    if (name.endsWith("likely")
        ? count != 1
        : hint || name.equals("ifnull") ? count != 2 : count < 2) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          "wrong number of arguments to function %s()", call.word());
    } else if (hint) {
      if (count == 2
          && !(Exprs.valueOf(expressions.value(arguments.get(1)).rex()) instanceof Double share
              && share >= 0
              && share <= 1)) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "second argument to likelihood() must be a constant between 0.0 and 1.0");
      }
      Typed value = typing.operator("+", List.of(expressions.value(arguments.get(0))), null);
      return typing.result(value.rex(), List.of(value));
    } else if (!name.endsWith("if")) {
      return coalesce(arguments, name, null);
    } else if (count % 2 == 0) {
      arguments.add(new Phrase(Form.NULL, "", List.of(), call.span()));
    }
    return searched(arguments, "CASE", null);
  }

  private Typed searched(List<SqlNode> operands, String construct, @Nullable DataType desired) {
    String clause = construct.equals("CASE") ? "CASE/WHEN" : construct;
    return arms(operands, when -> condition(when, clause), construct, desired);
  }

  private Typed condition(SqlNode when, String clause) {
    Typed value = expressions.value(when, typing.bool());
    return typing.result(
        Binding.within(when, () -> typing.condition(value, clause)), List.of(value));
  }

  private Typed simple(Phrase phrase, @Nullable DataType desired) {
    Typed written = expressions.comparand(phrase.get(0));
    Typed value = binding.cockroach || binding.sqlite ? written : asPlaceholder(written);
    Typed result =
        Once.of(
            typing,
            value,
            subject ->
                arms(
                    phrase.from(1),
                    when -> Binding.within(when, () -> matches(subject, when)),
                    "CASE",
                    desired));
    refuseSets(result.rex(), "CASE");
    return binding.sqlite ? typing.result(result.rex(), List.of(value, result)) : result;
  }

  /**
   * PostgreSQL compares a stand-in for the subject: a row is one value, and COLLATE is implicit.
   */
  private Typed asPlaceholder(Typed subject) {
    Typed value = typing.settle(subject);
    return value
        .with(value.rex())
        .with(
            value.derivation().isExplicit()
                ? Derivation.implicit(value.collation())
                : value.derivation());
  }

  private Typed matches(Typed subject, SqlNode when) {
    List<Typed> pair =
        binding.cockroach
            ? typing.unify(
                List.of(subject, expressions.alike(when, List.of(subject), null)),
                "CASE/WHEN",
                null)
            : List.of(subject, expressions.comparand(when));
    RexNode equal = new PredicateBinder(scope).compare(Comparison.EQUAL, pair.get(0), pair.get(1));
    return binding.sqlite ? typing.result(equal, pair) : Typed.of(equal);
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
    // PostgreSQL weighs the ELSE first when it picks the type.
    int otherwise = binding.sqlite || binding.cockroach ? results.size() : 0;
    results.add(otherwise, expressions.alike(Util.last(operands), results, desired));
    List<Typed> unified = typing.unify(results, construct, desired);
    List<RexNode> values = Typed.rexes(unified);
    RexNode last = values.remove(otherwise);
    List<RexNode> parts = new ArrayList<>();
    // In SQLite a COLLATE within a condition reaches the result too.
    List<Typed> written = new ArrayList<>();
    for (int i = 0; i < conditions.size(); i++) {
      parts.addAll(List.of(conditions.get(i).rex(), values.get(i)));
      written.addAll(List.of(conditions.get(i), unified.get(i)));
    }
    parts.add(last);
    written.add(Util.last(unified));
    return typing.result(
        refuseSets(Expr.of(Operation.Control.CASE, Exprs.typeOf(last), parts), "CASE"),
        binding.sqlite ? written : unified);
  }

  private RexNode refuseSets(RexNode value, String construct) {
    if (Expr.has(value, Expr.Trait.RETURNS_SET)) {
      throw binding.error(Problem.MISPLACED_SET, construct);
    }
    return value;
  }

  private Typed coalesce(List<SqlNode> operands, String construct, @Nullable DataType desired) {
    List<Typed> values = typing.unify(expressions.alike(operands, desired), construct, desired);
    return typing.result(
        refuseSets(
            Expr.of(Operation.Control.COALESCE, values.get(0).type(), Typed.rexes(values)),
            construct),
        values);
  }

  private Typed nullIf(Typed first, Typed second, @Nullable DataType desired) {
    // PostgreSQL compares rows here as whole values, in which NULL equals NULL.
    List<Typed> pair =
        binding.cockroach
            ? typing.unify(List.of(first, second), "NULLIF", desired)
            : List.of(first, second.with(second.rex()));
    Operands probe = typing.operands(Comparison.EQUAL, pair.get(0), pair.get(1));
    // PostgreSQL compares integers, and floats, of different sizes without converting either.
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

  private Typed extreme(Phrase phrase, @Nullable DataType desired) {
    List<Typed> values =
        typing.unify(
            expressions.alike(phrase.getOperandList(), desired),
            Ascii.toUpperCase(phrase.word()),
            desired);
    DataType type = values.get(0).type();
    type.ordering(Collation.DEFAULT);
    List<Typed> arguments = new ArrayList<>(values);
    arguments.add(0, Typed.of(Exprs.internal(phrase.word().equals("greatest"))));
    return typing.invoke(
        new Resolved(binding.dialect.routines("$extreme").get(0), arguments, type, false));
  }

  private Typed onError(Phrase phrase, @Nullable DataType desired) {
    boolean test = phrase.word().equals("iserror");
    List<RexNode> parts = new ArrayList<>();
    if (test) {
      parts.add(
          Expr.of(
              Operation.Control.LET,
              typing.bool(),
              expressions.settled(phrase.get(0)).rex(),
              typing.truth(false)));
      parts.add(typing.truth(true));
    } else {
      parts.addAll(
          Typed.rexes(
              typing.unify(
                  expressions.values(phrase.getOperandList().subList(0, 2), desired),
                  "IFERROR",
                  desired)));
    }
    for (SqlNode state : phrase.from(test ? 1 : 2)) {
      parts.add(typing.require(expressions.value(state), typing.text(), "IFERROR").rex());
    }
    return Typed.of(Expr.of(Operation.Control.TRY, Exprs.typeOf(parts.get(0)), parts));
  }
}
