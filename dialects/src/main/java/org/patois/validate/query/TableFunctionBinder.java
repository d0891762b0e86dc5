package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.syntax.Form;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.TypeName;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.CallBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates function calls in FROM. */
final class TableFunctionBinder {
  private final Scope scope;
  private final Binding binding;
  private final Typing typing;

  TableFunctionBinder(Scope scope) {
    this.scope = scope;
    this.binding = scope.binding;
    this.typing = binding.typing;
  }

  Source bind(FromItem item) {
    List<SqlNode> written = new ArrayList<>();
    List<Typed> calls = new ArrayList<>();
    DataType described = described(item.alias);
    if (described != null && item.ordinality) {
      throw SqlState.SYNTAX_ERROR.error(
          "WITH ORDINALITY cannot be used with a column definition list");
    }
    for (SqlNode operand : item.getOperandList()) {
      FromItem defined = operand instanceof FromItem own ? own : null;
      List<SqlNode> parts =
          defined != null ? defined.getOperandList() : separate(completed(operand, item));
      if (described != null && (defined != null || parts.size() > 1 || item.operandCount() > 1)) {
        throw SqlState.SYNTAX_ERROR.error(
            defined != null
                ? "multiple column definition lists are not allowed for the same function"
                : "ROWS FROM() with multiple functions cannot have a column definition list");
      }
      written.addAll(parts);
      parts.forEach(
          part -> calls.add(call(part, defined == null ? described : described(defined.alias))));
    }
    RelNode plan =
        new Expansion(RowList.unit(binding.cluster), Typed.rexes(calls), typing.bigint());
    List<Attribute> columns = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      Typed value = calls.get(i).asColumn(i);
      if (binding.cockroach ? value.type().isLabelled() : value.type().isRow()) {
        List<Field> fields = requireNonNull(value.type().fields());
        IntStream.range(0, fields.size())
            .forEach(
                field ->
                    columns.add(
                        new Attribute(fields.get(field).name(), typing.field(value, field))));
      } else {
        String alias = item.alias.name();
        columns.add(
            new Attribute(
                binding.sqlite
                    ? "value"
                    : alias != null && calls.size() == 1
                        ? alias
                        : Labels.of(written.get(i), binding),
                value));
      }
    }
    if (binding.cockroach && columns.size() == 1 && item.alias.name() != null) {
      columns.set(0, new Attribute(item.alias.name(), columns.get(0).value()));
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
            binding.sqlite ? hidden(plan, (Expr) calls.get(0).rex()) : Map.of(),
            null,
            scalar,
            named));
  }

  /** SQLite's table functions have a rowid from 0, and show their arguments as hidden columns. */
  private Map<String, Attribute> hidden(RelNode plan, Expr call) {
    Map<String, Attribute> hidden = new HashMap<>();
    Typed number = Typed.of(Plans.column(plan, 1));
    hidden.put(
        "rowid",
        new Attribute(
            "rowid",
            typing.operator("-", List.of(number, typing.literal(Form.NUMBER, "1")), null)));
    List<Signature.Parameter> parameters =
        ((Operation.Invoke) call.operation()).routine().signature().parameters();
    for (int i = 0; i < parameters.size(); i++) {
      String name = parameters.get(i).name();
      if (name != null) {
        hidden.put(name, new Attribute(name, Typed.of(call.operand(i))));
      }
    }
    return hidden;
  }

  /** In FROM, {@code unnest(a, b)} is short for one call for each array. */
  private List<SqlNode> separate(SqlNode node) {
    if (node instanceof FunctionCall call
        && call.word().equals("unnest")
        && call.operandCount() > 1
        && !binding.sqlite) {
      return call.getOperandList().stream()
          .<SqlNode>map(
              array -> new FunctionCall("unnest", List.of(array), call.clauses, call.span()))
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

  private Typed call(SqlNode node, @Nullable DataType described) {
    if (binding.sqlite
        && node instanceof FunctionCall call
        && tableFunction(call.word(), binding) == null) {
      throw binding.namespace().find(List.of(call.word())) == null
          ? binding.error(Problem.NO_SUCH_TABLE, call.word())
          : SqlState.WRONG_OBJECT_TYPE.error("'%s' is not a function", call.word());
    }
    Typed value =
        node instanceof FunctionCall call
            ? new CallBinder(scope).inFrom(call, described)
            : scope.expressions().value(node, described);
    value = binding.sqlite ? value : typing.settle(value);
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

  private SqlNode completed(SqlNode node, FromItem item) {
    if (!(binding.sqlite && node instanceof FunctionCall call)) {
      return node;
    }
    Signature signature = tableFunction(call.word(), binding);
    return signature == null
        ? call
        : scope
            .level()
            .hiddenArguments
            .complete(
                call,
                signature,
                Objects.requireNonNullElse(item.alias.name(), call.word()),
                binding.profile);
  }

  /** The signature of SQLite's table function of a name, if there is one. */
  static @Nullable Signature tableFunction(String name, Binding binding) {
    return new CallBinder(binding.root())
        .overloads(name).stream()
            .map(Routine::signature)
            .filter(Signature::returnsSet)
            .findFirst()
            .orElse(null);
  }
}
