package org.patois.validate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.UserFunction;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Slot;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.TypeName;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Defines functions written in SQL, and expands calls of them into sub-queries. */
final class FunctionBinder {
  private final Binding binding;
  private final Typing typing;

  FunctionBinder(Binding binding) {
    this.binding = binding;
    this.typing = binding.typing;
  }

  UserFunction define(SchemaObject.Identity identity, Definition.SqlRoutine source) {
    Set<String> traits = source.traits();
    List<Signature.Parameter> parameters = new ArrayList<>();
    for (Definition.Parameter input : source.inputs()) {
      parameters.add(parameter(input, parameters));
    }
    boolean variadic = !parameters.isEmpty() && Util.last(source.inputs()).variadic();
    Signature signature =
        new Signature(
            identity.name(),
            parameters,
            variadic,
            -1,
            resultType(source),
            traits.contains("setof"),
            false);
    Volatility volatility =
        traits.contains("immutable")
            ? Volatility.IMMUTABLE
            : traits.contains("stable") ? Volatility.STABLE : Volatility.VOLATILE;
    Routine routine =
        new Routine(
            signature, UserFunction.class, traits.contains("strict"), volatility, false, "");
    UserFunction function =
        new UserFunction(identity, routine, source, Set.copyOf(binding.environment.dependencies()));
    List<DataType> types =
        source.inputs().stream().map(input -> typing.type(input.type())).toList();
    if (types.stream().noneMatch(type -> type.category() == Category.PSEUDO)) {
      expand(
          function,
          types.stream()
              .map(type -> Typed.of(Expr.of(new Operation.Variable(new Slot("")), type)))
              .toList(),
          signature.result());
    }
    return function;
  }

  private Signature.Parameter parameter(
      Definition.Parameter input, List<Signature.Parameter> earlier) {
    DataType type = typing.type(input.type()).base();
    if (input.variadic()) {
      if (!type.isArray() && type != PseudoTypes.ANY_ARRAY) {
        throw SqlState.INVALID_FUNCTION_DEFINITION.error("VARIADIC parameter must be an array");
      }
      type = type.isArray() ? type.element() : PseudoTypes.ANY_ELEMENT;
    }
    SqlNode fallback = input.fallback();
    if (fallback == null
        && earlier.stream().anyMatch(parameter -> parameter.defaultText() != null)) {
      throw SqlState.INVALID_FUNCTION_DEFINITION.error(
          "input parameters after one with a default value must also have defaults");
    } else if (fallback != null) {
      typing.require(
          binding.root().over(Clause.DEFAULT).expressions().value(fallback), type, "DEFAULT");
    }
    return new Signature.Parameter(
        input.name(), type, fallback == null ? null : Signature.Parameter.EXPRESSION);
  }

  private DataType resultType(Definition.SqlRoutine source) {
    List<Field> columns = new ArrayList<>();
    for (Definition.Parameter output : source.outputs()) {
      columns.add(
          new Field(
              output.name() == null ? "column" + (columns.size() + 1) : output.name(),
              typing.type(output.type()).base()));
    }
    TypeName result = source.result();
    if (columns.isEmpty() && result == null) {
      throw SqlState.INVALID_FUNCTION_DEFINITION.error("function result type must be specified");
    }
    return columns.isEmpty()
        ? typing.type(requireNonNull(result)).base()
        : columns.size() == 1 ? columns.get(0).type() : DataType.record(columns);
  }

  Typed expand(Resolved call) {
    UserFunction function =
        binding.namespace().functions(call.routine().name()).stream()
            .filter(own -> own.routine() == call.routine())
            .findFirst()
            .orElseThrow();
    binding.environment.dependencies().add(function.identity());
    List<Definition.Parameter> inputs = function.source().inputs();
    List<Typed> arguments = new ArrayList<>(call.arguments().subList(0, inputs.size()));
    for (int i = 0; i < inputs.size(); i++) {
      DataType type = arguments.get(i).type();
      if (Exprs.valueOf(arguments.get(i).rex()) instanceof Signature.Parameter) {
        Typed fallback =
            binding
                .root()
                .over(Clause.DEFAULT)
                .expressions()
                .value(requireNonNull(inputs.get(i).fallback()));
        arguments.set(i, typing.require(fallback, type, "DEFAULT"));
      } else if (inputs.get(i).variadic() && !call.spread()) {
        arguments.set(
            i,
            Typed.of(
                typing.intrinsic(
                    "$array",
                    type.array(),
                    Typed.rexes(call.arguments().subList(i, call.arguments().size())))));
      }
    }
    return typing.result(expand(function, arguments, call.result()), arguments);
  }

  private RexNode expand(UserFunction function, List<Typed> arguments, DataType result) {
    Definition.SqlRoutine source = function.source();
    if (!binding.expanding.add(function)) {
      throw SqlError.unsupported("a recursive SQL function");
    } else if (Form.of(source.body()) == Form.MUTATION || Form.of(source.body()) == Form.COMMAND) {
      throw SqlError.unsupported("a function body that is not one query");
    }
    List<Attribute> named = new ArrayList<>();
    for (Definition.Parameter input : source.inputs()) {
      named.add(new Attribute(Objects.toString(input.name(), ""), arguments.get(named.size())));
    }
    List<Range> ranges = new ArrayList<>(List.of(new Range(function.name(), named)));
    for (Attribute row : named) {
      if (row.value().type().fields() != null) {
        ranges.add(
            new Range(row.name(), new ContainerBinder(binding.root()).allFields(row.value())));
      }
    }
    Scope outside =
        binding
            .root()
            .over(new Source(RowList.unit(binding.cluster), ranges, named), null, Clause.SELECT);
    Boundary boundary = new Boundary(false);
    Query body = binding.inside(null, () -> body(function, outside.behind(boundary)));
    binding.expanding.remove(function);
    RexNode value = resultOf(body, result);
    RelNode plan = Plans.project(body.plan(), List.of(value));
    // Every argument is evaluated, whether or not the body uses it.
    List<RexNode> inside =
        arguments.stream().map(argument -> boundary.capture(argument.rex(), "argument")).toList();
    if (function.routine().strict() && !inside.isEmpty()) {
      RexNode anyNull =
          Exprs.or(
              Exprs.map(
                  inside, argument -> Expr.of(Operation.Control.IS_NULL, typing.bool(), argument)));
      plan =
          new Limit(
              plan,
              null,
              Expr.of(
                  Operation.Control.CASE,
                  typing.bigint(),
                  anyNull,
                  Exprs.constant(0L, typing.bigint()),
                  Exprs.constant(null, typing.bigint())),
              List.of());
    }
    boolean set = function.routine().signature().returnsSet();
    Operation.SubQuery query =
        new Operation.SubQuery(
            set ? Operation.Reduction.ARRAY : Operation.Reduction.FIRST,
            plan,
            boundary.slots,
            List.of(),
            !Plans.has(plan, Expr.Trait.VOLATILE));
    DataType type = Exprs.typeOf(value);
    return set
        ? typing.intrinsic("$each", type, Expr.of(query, type.nestedArray(), boundary.values))
        : Expr.of(query, type, boundary.values);
  }

  private Query body(UserFunction function, Scope scope) {
    try {
      return new QueryBinder(scope).bind(function.source().body());
    } catch (SqlError e) {
      // While it is being defined, a function is not yet there to be found.
      boolean itself =
          e.is(SqlState.UNDEFINED_FUNCTION)
              && e.getMessage().startsWith("function " + function.name() + "(");
      throw itself ? SqlError.unsupported("a recursive SQL function") : e;
    }
  }

  private RexNode resultOf(Query body, DataType result) {
    List<Typed> columns = body.columns().stream().map(Query.Output::value).toList();
    if (result == PseudoTypes.VOID) {
      return Exprs.constant("", result);
    }
    boolean spread = result.isRow() && !(columns.size() == 1 && columns.get(0).type().isRow());
    Typed value =
        spread ? typing.row(columns, List.of()) : columns.size() == 1 ? columns.get(0) : null;
    Typed converted = value == null ? null : typing.coerce(value, result, CastContext.ASSIGNMENT);
    if (converted == null) {
      throw SqlState.INVALID_FUNCTION_DEFINITION.error(
          "return type mismatch in function declared to return %s", result);
    }
    return converted.rex();
  }
}
