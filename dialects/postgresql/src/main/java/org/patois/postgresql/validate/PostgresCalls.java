package org.patois.postgresql.validate;

import com.google.common.collect.Comparators;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.parse.Notation;
import org.patois.plan.Key;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Span;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.typing.Call;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.expression.CallBinder;
import org.patois.validate.expression.CallRules;
import org.patois.validate.expression.ContainerBinder;
import org.patois.validate.expression.WindowBinder.Pending;
import org.patois.validate.scope.Scope;

/** PostgreSQL's calls, aggregates and windows (the manual's section 4.2, "Value Expressions"). */
public class PostgresCalls implements CallRules {
  @Override
  public @Nullable Typed special(FunctionCall call, Scope scope) {
    return new PostgresIntrospection(scope).call(call);
  }

  /** If {@code name(x)} is no function, it is a field of x or a cast. */
  @Override
  public @Nullable Typed otherMeaning(Call request, Scope scope) {
    Typing typing = scope.binding.typing;
    if (request.arguments().size() != 1 || !request.names().isEmpty()) {
      return null;
    }
    Typed argument = request.arguments().get(0);
    if (argument.type().isRow()) {
      return new ContainerBinder(scope).findField(argument, request.name());
    }
    DataType type = typing.findType(request.name());
    // Arrays convert element by element, and an integer becomes bits only with a length.
    return type == null
            || type.isRow()
            || type.category() == Category.PSEUDO
            || (type.isArray() && argument.type().isArray() && !type.is(argument.type()))
            || (type.name().equals("bit") && argument.type().category() == Category.NUMERIC)
        ? null
        : typing.coerce(argument, type, CastContext.EXPLICIT);
  }

  /** In turn, {@code value.name} may be the call or cast {@code name(value)}. */
  @Override
  public @Nullable Typed computedField(String name, Typed value, SqlNode written, Scope scope) {
    CallBinder calls = new CallBinder(scope);
    Call request = Call.function(name, value);
    Resolved resolved;
    try {
      resolved = scope.binding.typing.resolve(request, calls.overloads(name));
    } catch (SqlError e) {
      if (e.is(SqlState.UNDEFINED_FUNCTION)) {
        return value.type().isRow() ? null : otherMeaning(request, scope);
      }
      throw e;
    }
    Span span = Notation.of(scope.binding.profile).place(written.getParserPosition());
    return calls.resolved(
        new FunctionCall(name, List.of(written), FunctionCall.Clauses.NONE, span),
        resolved,
        null,
        false);
  }

  @Override
  public void checkMissingStar(FunctionCall call) {
    throw SqlState.WRONG_OBJECT_TYPE.error(
        "%s(*) must be used to call a parameterless aggregate function", call.name());
  }

  /** Duplicates are found by sorting, which shows in array_agg and string_agg. */
  @Override
  public List<Key> aggregateOrder(
      FunctionCall call, List<Key> distinct, List<Key> order, Scope scope) {
    List<Key> written = CallRules.super.aggregateOrder(call, distinct, order, scope);
    return !distinct.isEmpty() && Set.of("count", "min", "max").contains(call.name())
        ? List.of()
        : Stream.concat(written.stream(), distinct.stream()).toList();
  }

  /** PostgreSQL numbers keys as it meets them, and starts with the window whose keys came last. */
  @Override
  public List<List<Pending>> windowOrder(List<List<Pending>> windows, List<RexNode> keys) {
    List<RexNode> met = new ArrayList<>(keys);
    for (List<Pending> calls : windows) {
      met.addAll(Key.values(calls.get(0).order()));
      met.addAll(Key.values(calls.get(0).partition()));
    }
    Comparator<Key> byNumber =
        Comparator.<Key>comparingInt(key -> met.indexOf(key.value()))
            .thenComparing(Key::descending)
            .thenComparing(Key::nullsFirst);
    windows.sort(
        Comparator.comparing(
            calls -> Iterables.concat(calls.get(0).window()),
            Comparators.<Key, Key>lexicographical(byNumber).reversed()));
    return windows;
  }
}
