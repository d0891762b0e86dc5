package org.patois.sqlite.validate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.profile.Profile;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Logical;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.Select;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.expression.CallBinder;
import org.patois.validate.query.TableFunctionBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Scope;

/**
 * SQLite's table functions show their parameters as hidden columns, so an equality in WHERE or ON
 * can supply an argument: {@code FROM json_each WHERE json = '[1]'}.
 */
final class SqliteTableFunctions extends TableFunctionBinder {
  private final List<OperatorCall> equalities = new ArrayList<>();

  SqliteTableFunctions(Scope scope) {
    super(scope);
    Select select = scope.level().select();
    if (select != null) {
      collect(select.getFrom());
      collect(select.getWhere());
    }
  }

  /** The signature of the table function of a name, if there is one. */
  static @Nullable Signature tableFunction(String name, Binding binding) {
    return new CallBinder(binding.root())
        .overloads(name).stream()
            .map(Routine::signature)
            .filter(Signature::returnsSet)
            .findFirst()
            .orElse(null);
  }

  @Override
  protected List<SqlNode> calls(SqlNode node, FromItem item) {
    if (!(node instanceof FunctionCall call)) {
      return List.of(node);
    }
    Signature signature = tableFunction(call.name(), binding);
    if (signature == null && !new CallBinder(scope).hostOverloads(call).isEmpty()) {
      return List.of(call);
    } else if (signature == null) {
      throw binding.namespace().find(List.of(call.name())) == null
          ? binding.error(Problem.NO_SUCH_TABLE, call.name())
          : SqlState.WRONG_OBJECT_TYPE.error("'%s' is not a function", call.name());
    }
    String table = Objects.requireNonNullElse(item.alias().name(), call.name());
    return List.of(complete(call, signature, table, binding.profile));
  }

  /** Settling would refuse the function's row as a misused value. */
  @Override
  protected Typed settle(Typed call) {
    return call;
  }

  @Override
  protected String columnName(SqlNode call, @Nullable String alias) {
    return "value";
  }

  /** Besides the arguments there is a rowid, which counts from 0. */
  @Override
  protected Map<String, Attribute> hidden(RelNode plan, Typed value) {
    Expr call = (Expr) value.rex();
    Map<String, Attribute> hidden = new HashMap<>();
    Typed number = Typed.of(Plans.column(plan, 1));
    hidden.put(
        "rowid",
        new Attribute(
            "rowid",
            typing.operator("-", List.of(number, typing.literal(Literal.Kind.NUMBER, "1")), null)));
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

  /** Notes the equalities that a condition, or the ON clauses of a FROM, demand. */
  private void collect(@Nullable SqlNode node) {
    if (node instanceof SqlJoin join) {
      collect(join.getLeft());
      collect(join.getRight());
      collect(join.getCondition());
    } else if (node instanceof Logical and && and.getKind() == SqlKind.AND) {
      and.operands().forEach(this::collect);
    } else if (node instanceof OperatorCall equality && equality.getKind() == SqlKind.EQUALS) {
      equalities.add(equality);
    }
  }

  /** The call with what further arguments there are. Without a first one, it gives no rows. */
  private FunctionCall complete(
      FunctionCall call, Signature signature, String table, Profile profile) {
    List<SqlNode> arguments = new ArrayList<>(call.arguments());
    int last = -1;
    for (int i = arguments.size(); i < signature.parameters().size(); i++) {
      Signature.Parameter parameter = signature.parameters().get(i);
      SqlNode given = parameter.name() == null ? null : find(table, parameter.name(), profile);
      String fallback = parameter.defaultText();
      arguments.add(
          given != null
              ? given
              : Literal.of(
                  fallback == null ? Literal.Kind.NULL : Literal.Kind.STRING,
                  fallback == null ? "" : fallback,
                  call.span()));
      last = given != null || fallback == null ? i : last;
    }
    return last < 0
        ? call
        : new FunctionCall(
            call.name(), arguments.subList(0, last + 1), call.clauses(), call.span());
  }

  private @Nullable SqlNode find(String table, String column, Profile profile) {
    for (OperatorCall equality : equalities) {
      for (int side = 0; side < 2; side++) {
        if (equality.operands().get(side) instanceof SqlIdentifier name
            && profile.sameName(Util.last(name.names), column)
            && (name.isSimple()
                || profile.sameName(name.names.get(name.names.size() - 2), table))) {
          return equality.operands().get(1 - side);
        }
      }
    }
    return null;
  }
}
