package org.patois.validate.definition;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.catalog.FunctionUse;
import org.patois.catalog.UserFunction;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Derivation;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Analyzer;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.Validated;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.query.Query;
import org.patois.validate.query.QueryBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates the statements of a function written in SQL, for the types of one call. */
public final class FunctionBody {
  private final Binding binding;
  private final Typing typing;
  private final FunctionUse use;
  private final UserFunction function;

  public FunctionBody(Binding binding, FunctionUse use) {
    this.binding = binding;
    this.typing = binding.typing;
    this.use = use;
    this.function = use.function();
  }

  static void checkStatements(List<SqlNode> body) {
    for (SqlNode statement : body) {
      if (statement instanceof Command) {
        throw SqlError.unsupported(
            "a function with a statement that is neither a query nor a change of rows");
      }
    }
  }

  /** The one query of a body, over the arguments that cross a boundary. */
  public Query query(List<RexNode> arguments, Boundary boundary) {
    return bind(function.source().body().get(0), scope(arguments).behind(boundary));
  }

  /** Each statement on its own, with the arguments as parameters. The last gives the result. */
  public List<Validated> statements() {
    List<RexNode> arguments = new ArrayList<>();
    for (DataType type : use.arguments()) {
      arguments.add(Expr.of(new Operation.Parameter(arguments.size()), type));
    }
    List<SqlNode> body = function.source().body();
    boolean hasResult = use.result() != PseudoTypes.VOID;
    if (body.isEmpty() && hasResult) {
      throw mismatch();
    }
    List<Validated> statements = new ArrayList<>();
    for (SqlNode statement : body) {
      binding.begin(statement);
      Query query = bind(statement, scope(arguments).behind(new Boundary(true)));
      boolean modifies = Analyzer.modifies(statement);
      boolean last = hasResult && statements.size() == body.size() - 1;
      RelNode plan = last ? Plans.project(query.plan(), List.of(result(query))) : query.plan();
      if (last && !modifies && !function.routine().signature().returnsSet()) {
        plan = new Limit(plan, null, Exprs.constant(1L, typing.bigint()), List.of());
      }
      statements.add(
          new Validated(
              plan, last ? List.of(new Field("", use.result())) : List.of(), modifies, last));
    }
    return statements;
  }

  private Query bind(SqlNode statement, Scope scope) {
    return binding.inside(function, () -> new QueryBinder(scope).bind(statement));
  }

  /** Every argument that has a collation has that of the call. */
  private Scope scope(List<RexNode> arguments) {
    List<Typed> source =
        List.of(Typed.of(typing.truth(null)).with(Derivation.implicit(use.collation())));
    List<Attribute> named = new ArrayList<>();
    for (Definition.Parameter input : function.source().inputs()) {
      named.add(
          new Attribute(
              Objects.toString(input.name(), ""),
              typing.result(arguments.get(named.size()), source)));
    }
    List<Range> ranges = new ArrayList<>(List.of(new Range(function.name(), named)));
    for (Attribute row : named) {
      if (row.value().type().fields() != null) {
        ranges.add(
            new Range(row.name(), new ContainerBinder(binding.root()).allFields(row.value())));
      }
    }
    return binding
        .root()
        .over(new Source(RowList.unit(binding.cluster), ranges, named), null, Clause.SELECT);
  }

  /** The function's value, from a row of its last query. */
  public RexNode result(Query query) {
    DataType result = use.result();
    List<Typed> columns =
        binding.has(Habit.TYPES_BY_DESIRE)
            ? query.columns().stream().map(Query.Output::value).toList()
            : query.values();
    boolean whole = columns.size() == 1 && (!result.isRow() || columns.get(0).type().isRow());
    Typed converted =
        whole ? typing.coerce(anonymous(columns.get(0)), result, CastContext.ASSIGNMENT) : null;
    if (converted == null && result.isRow()) {
      converted = typing.coerce(typing.row(columns, List.of()), result, CastContext.ASSIGNMENT);
    }
    if (converted == null) {
      throw mismatch();
    }
    return Exprs.relabel(converted.rex(), result);
  }

  /** A composite value may be returned as the record that the caller describes. */
  private Typed anonymous(Typed value) {
    List<Field> fields = value.type().fields();
    return fields != null && use.result().is(PseudoTypes.RECORD)
        ? value.with(Exprs.relabel(value.rex(), DataType.record(fields)))
        : value;
  }

  private SqlError mismatch() {
    return SqlState.INVALID_FUNCTION_DEFINITION.error(
        "return type mismatch in function declared to return %s", use.result());
  }
}
