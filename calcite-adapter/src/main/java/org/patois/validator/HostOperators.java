package org.patois.validator;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.interop.CalciteTypes;
import org.patois.plan.AggregateUse;
import org.patois.plan.Operation;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.CallBinder;
import org.patois.validate.expression.ExpressionHook;
import org.patois.validate.scope.Scope;

/**
 * The functions and aggregates that the host's operator table has and the dialect lacks. The host's
 * validator types each call, and a routine without code stands for it until it is written.
 */
public final class HostOperators implements ExpressionHook {
  private static final Method NO_CODE =
      Types.lookupMethod(HostOperators.class, "noCode", Object[].class);

  private final Dialect dialect;
  private final SqlValidator host;
  private final CalciteTypes mapping;
  private final Map<Routine, Use> uses = new HashMap<>();

  private record Use(List<String> names, List<RelDataType> operands, RelDataType result) {}

  HostOperators(Dialect dialect, SqlValidator host) {
    this.dialect = dialect;
    this.host = host;
    this.mapping = new CalciteTypes(dialect);
  }

  /** Its error keeps a call of constants from being folded. */
  public static Object noCode(@Nullable Object[] arguments) {
    throw Restatement.refusal("a host's function in this place");
  }

  /** A function in FROM does not come to this hook, and would seem not to exist. */
  void refuseTableFunctions(SqlNode query) {
    Predicate<SqlNode> isHosts =
        node ->
            node instanceof FunctionCall call
                && dialect.routines(dialect.profile().nameKey(call.name())).isEmpty()
                && !overloads(call, SqlFunctionCategory.USER_DEFINED_TABLE_FUNCTION).isEmpty();
    if (Binding.find(
            query,
            node -> node instanceof FromItem item && item.contents().stream().anyMatch(isHosts))
        != null) {
      throw Restatement.refusal("a host's function in FROM");
    }
  }

  private List<SqlOperator> overloads(FunctionCall call, SqlFunctionCategory category) {
    List<String> written = new ArrayList<>(call.qualifier());
    written.add(call.name());
    List<SqlOperator> found = new ArrayList<>();
    for (List<String> names : List.of(written, Lists.transform(written, Ascii::toUpperCase))) {
      if (found.isEmpty()) {
        host.getOperatorTable()
            .lookupOperatorOverloads(
                new SqlIdentifier(names, Nodes.POS),
                category,
                SqlSyntax.FUNCTION,
                found,
                host.getCatalogReader().nameMatcher());
      }
    }
    return found;
  }

  @Override
  public @Nullable Typed bind(SqlNode node, Scope scope) {
    if (!(node instanceof FunctionCall call)) {
      return null;
    }
    CallBinder calls = new CallBinder(scope);
    Typing typing = scope.binding.typing;
    List<SqlOperator> overloads =
        calls.overloads(call.name()).isEmpty() && typing.findType(call.name()) == null
            ? overloads(call, SqlFunctionCategory.USER_DEFINED_FUNCTION)
            : List.of();
    if (overloads.isEmpty()) {
      return null;
    }
    Typed special = scope.binding.rules.calls().special(call, scope);
    if (special != null) {
      return call.clauses().equals(FunctionCall.Clauses.NONE) ? special : null;
    } else if (call.clauses().star()
        || call.clauses().variadic()
        || !call.clauses().order().isEmpty()
        || call.arguments().stream().anyMatch(FunctionCall.NamedArgument.class::isInstance)) {
      throw Restatement.refusal(
          "a star, an order or named arguments in a call of a host's function");
    }
    List<Typed> arguments = call.arguments().stream().map(scope.expressions()::settled).toList();
    SqlOperator first = overloads.get(0);
    List<String> names = first.getNameAsId().names;
    Use use = typed(call.qualifier().isEmpty() ? Util.last(names, 1) : names, arguments, call);
    DataType result = mapping.column("", use.result).type();
    List<Signature.Parameter> rest = List.of(new Signature.Parameter(null, PseudoTypes.ANY, null));
    Routine routine =
        new Routine(
            new Signature(call.name(), rest, true, -1, result, false, false),
            first.isAggregator() ? HostOperators.class : NO_CODE,
            false,
            first.isDeterministic() ? Volatility.STABLE : Volatility.VOLATILE,
            false,
            use.toString(),
            false);
    uses.put(routine, use);
    return calls.resolved(call, new Resolved(routine, arguments, result, false), null, false);
  }

  /** Asks the host for the type of a call, with a stand-in for each argument. */
  private Use typed(List<String> names, List<Typed> arguments, FunctionCall written) {
    List<RelDataType> types =
        arguments.stream()
            .map(argument -> CalciteTypes.operand(argument.type(), host.getTypeFactory()))
            .toList();
    List<SqlNode> standIns =
        types.stream()
            .<SqlNode>map(
                type ->
                    new ExpressionOperator("argument", type, none -> none.get(0))
                        .createCall(Nodes.POS))
            .toList();
    try {
      return new Use(
          names, types, host.deriveType(host.getEmptyScope(), call(names, false, standIns)));
    } catch (CalciteException e) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          "the host's function %s does not take %s: %s",
          written.name(), types, Throwables.getRootCause(e).getMessage());
    }
  }

  private static SqlNode call(List<String> names, boolean distinct, List<SqlNode> operands) {
    return new SqlUnresolvedFunction(
            new SqlIdentifier(names, Nodes.POS),
            null,
            null,
            null,
            null,
            SqlFunctionCategory.USER_DEFINED_FUNCTION)
        .createCall(
            distinct ? SqlSelectKeyword.DISTINCT.symbol(Nodes.POS) : null, Nodes.POS, operands);
  }

  boolean has(Operation.Invoke call) {
    return !call.routine().builtIn() && uses.containsKey(call.routine());
  }

  /** The term for a call, with the clauses of an aggregate if it is one. */
  RexNode write(
      Operation.Invoke call,
      List<RexNode> arguments,
      @Nullable AggregateUse aggregate,
      Restatement statement) {
    Use use = requireNonNull(uses.get(call.routine()));
    List<SqlNode> operands = new ArrayList<>();
    for (RexNode argument : arguments) {
      operands.add(
          statement.expressions.inHostType(argument, use.operands.get(operands.size()), true));
    }
    SqlNode node = call(use.names, aggregate != null && !aggregate.distinct().isEmpty(), operands);
    RexNode filter = aggregate == null ? null : aggregate.filter();
    if (filter != null) {
      node =
          SqlStdOperatorTable.FILTER.createCall(Nodes.POS, node, statement.expressions.own(filter));
    }
    return statement.terms.add(node, call.site().resultType(), use.result);
  }
}
