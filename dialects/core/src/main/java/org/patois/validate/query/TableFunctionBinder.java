package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.TypeName;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Typed;
import org.patois.validate.Habit;
import org.patois.validate.expression.CallBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;
import org.patois.validate.scope.Source;

/** Validates function calls in FROM. */
public class TableFunctionBinder extends ScopedBinder {
  protected TableFunctionBinder(Scope scope) {
    super(scope);
  }

  Source bind(FromItem item) {
    List<SqlNode> written = new ArrayList<>();
    List<Typed> calls = new ArrayList<>();
    DataType described = described(item.alias());
    if (described != null && item.ordinality) {
      throw SqlState.SYNTAX_ERROR.error(
          "WITH ORDINALITY cannot be used with a column definition list");
    }
    for (SqlNode operand : item.contents()) {
      FromItem defined = operand instanceof FromItem own ? own : null;
      List<SqlNode> parts = defined != null ? defined.contents() : calls(operand, item);
      if (described != null
          && (defined != null || parts.size() > 1 || item.contents().size() > 1)) {
        throw SqlState.SYNTAX_ERROR.error(
            defined != null
                ? "multiple column definition lists are not allowed for the same function"
                : "ROWS FROM() with multiple functions cannot have a column definition list");
      }
      written.addAll(parts);
      parts.forEach(
          part -> calls.add(call(part, defined == null ? described : described(defined.alias()))));
    }
    RelNode plan =
        new Expansion(RowList.unit(binding.cluster), Typed.rexes(calls), typing.bigint());
    List<Attribute> columns = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      Typed value = calls.get(i).asColumn(i);
      if (binding.has(Habit.ONLY_LABELLED_ROWS_HAVE_FIELDS)
          ? value.type().isLabelled()
          : value.type().isRow()) {
        List<Field> fields = requireNonNull(value.type().fields());
        IntStream.range(0, fields.size())
            .forEach(
                field ->
                    columns.add(
                        new Attribute(fields.get(field).name(), typing.field(value, field))));
      } else {
        columns.add(
            new Attribute(
                columnName(written.get(i), calls.size() == 1 ? item.alias().name() : null), value));
      }
    }
    if (binding.has(Habit.ALIAS_NAMES_LONE_FUNCTION_COLUMN)
        && columns.size() == 1
        && item.alias().name() != null) {
      columns.set(0, new Attribute(item.alias().name(), columns.get(0).value()));
    }
    if (item.ordinality) {
      columns.add(new Attribute("ordinality", Typed.of(Plans.column(plan, calls.size()))));
    }
    boolean scalar =
        columns.size() == 1
            && !(calls.get(0).type().isRow()
                && requireNonNull(calls.get(0).type().fields()).size() != 1);
    DataType first = calls.get(0).type();
    DataType named =
        calls.size() == 1 && !item.ordinality && first.isRow() && !first.is(PseudoTypes.RECORD)
            ? first
            : null;
    return Source.of(
        plan,
        new Range(
            Labels.of(written.get(0), binding),
            columns,
            null,
            hidden(plan, calls.get(0)),
            null,
            scalar,
            named));
  }

  /** The name of the column of a call that gives one value in each row. */
  protected String columnName(SqlNode call, @Nullable String alias) {
    return alias != null ? alias : Labels.of(call, binding);
  }

  /** The columns that names reach and {@code *} does not. The plan's last column counts rows. */
  protected Map<String, Attribute> hidden(RelNode plan, Typed call) {
    return Map.of();
  }

  /** The calls that a written one stands for: {@code unnest(a, b)} is one for each array. */
  protected List<SqlNode> calls(SqlNode node, FromItem item) {
    if (node instanceof FunctionCall call
        && call.name().equals("unnest")
        && call.arguments().size() > 1) {
      return call.arguments().stream()
          .<SqlNode>map(
              array -> new FunctionCall("unnest", List.of(array), call.clauses(), call.span()))
          .toList();
    }
    return List.of(node);
  }

  private @Nullable DataType described(FromItem.Alias alias) {
    List<Field> fields = new ArrayList<>();
    for (TypeName type : alias.types()) {
      String name = alias.columns().get(fields.size());
      if (alias.columns().indexOf(name) < fields.size()) {
        throw SqlState.DUPLICATE_COLUMN.error("column name \"%s\" specified more than once", name);
      }
      fields.add(new Field(name, typing.type(type)));
    }
    return fields.isEmpty() ? null : DataType.record(fields);
  }

  /** Gives a call the type that its column has. */
  protected Typed settle(Typed call) {
    return typing.settle(call);
  }

  private Typed call(SqlNode node, @Nullable DataType described) {
    Typed value =
        settle(
            node instanceof FunctionCall call
                ? new CallBinder(scope).inFrom(call, described)
                : scope.expressions().value(node, described));
    if (value.rex() instanceof Expr expr
        && Expr.anyHas(expr.getOperands(), Expr.Trait.RETURNS_SET)) {
      throw binding.error(Problem.NESTED_SET_IN_FROM);
    } else if (described == null) {
      if (value.type().isRow() && value.type().fields() == null) {
        throw SqlState.SYNTAX_ERROR.error(
            "a column definition list is required for functions returning \"record\"");
      }
      return value;
    } else if (!value.type().is(PseudoTypes.RECORD)) {
      throw SqlState.SYNTAX_ERROR.error(
          "a column definition list is only allowed for functions returning \"record\"");
    }
    List<Field> own = value.type().fields();
    if (own != null
        && !own.stream()
            .map(field -> field.type().base())
            .toList()
            .equals(
                requireNonNull(described.fields()).stream()
                    .map(field -> field.type().base())
                    .toList())) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "function return row and query-specified return row do not match");
    }
    Expr call = (Expr) value.rex();
    return Typed.of(Expr.of(call.operation(), described, call.getOperands()));
  }
}
