package org.patois.validate;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.UserFunction;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.WindowRow;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Validates calls by name, and tells functions from aggregates, window functions and casts. */
final class CallBinder {
  private final Scope scope;
  private final Binding binding;
  private final Typing typing;

  CallBinder(Scope scope) {
    this.scope = scope;
    this.binding = scope.binding;
    this.typing = binding.typing;
  }

  static boolean isWindowFunction(Routine routine) {
    return routine.code() instanceof Method method
        && method.getParameterCount() > 0
        && method.getParameterTypes()[0] == WindowRow.class;
  }

  List<Routine> overloads(String name) {
    List<Routine> overloads =
        name.startsWith("$") ? List.of() : binding.dialect.routines(binding.profile.nameKey(name));
    List<UserFunction> own = binding.namespace().functions(name);
    return own.isEmpty()
        ? overloads
        : Stream.concat(
                overloads.stream(),
                own.stream()
                    .filter(function -> !binding.isLatecomer(function))
                    .map(UserFunction::routine))
            .toList();
  }

  Typed call(FunctionCall call, @Nullable DataType desired) {
    FunctionCall.Clauses clauses = call.clauses;
    List<Routine> overloads = overloads(call.word());
    if (clauses.withinGroup()) {
      return new AggregateBinder(scope).orderedSet(call, overloads);
    }
    Typed special = overloads.isEmpty() ? special(call) : null;
    if (special != null) {
      refuseClauses(call);
      return special;
    }
    Call request = request(call, desired);
    Resolved resolved;
    try {
      resolved = typing.resolve(request, overloads);
    } catch (SqlError e) {
      Typed other =
          e.is(SqlState.UNDEFINED_FUNCTION) && clauses.equals(FunctionCall.Clauses.NONE)
              ? fieldOrCast(call, request)
              : null;
      if (other == null) {
        throw e;
      }
      return other;
    }
    Routine routine = resolved.routine();
    if (routine.signature().directCount() >= 0) {
      throw SqlState.WRONG_OBJECT_TYPE.error(
          "WITHIN GROUP is required for ordered-set aggregate %s", call.word());
    } else if (isWindowFunction(routine) || (isAggregate(routine) && clauses.over() != null)) {
      return new WindowBinder(scope).call(call, resolved);
    } else if (isAggregate(routine)) {
      return new AggregateBinder(scope).call(call, resolved);
    }
    refuseClauses(call);
    boolean described =
        resolved.result() == PseudoTypes.RECORD
            && desired != null
            && desired.fields() != null
            && scope.clause() == Clause.FROM_FUNCTION;
    return scalar(
        described
            ? new Resolved(
                routine, resolved.arguments(), requireNonNull(desired), resolved.spread())
            : resolved);
  }

  private static boolean isAggregate(Routine routine) {
    return routine.isAggregate() && routine.code() != UserFunction.class;
  }

  private @Nullable Typed special(FunctionCall call) {
    if (binding.sqlite) {
      return ConditionalBinder.SQLITE_FUNCTIONS.contains(Ascii.toLowerCase(call.word()))
          ? new ConditionalBinder(scope).sqliteFunction(call)
          : null;
    }
    return new IntrospectionBinder(scope).call(call);
  }

  private Call request(FunctionCall call, @Nullable DataType desired) {
    List<SqlNode> written = new ArrayList<>(call.getOperandList());
    List<Typed> arguments = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (SqlNode argument : written) {
      SqlNode value = argument;
      if (argument instanceof Phrase named && named.form() == Form.NAMED_ARGUMENT) {
        if (names.contains(named.word())) {
          throw SqlState.SYNTAX_ERROR.error(
              "argument name \"%s\" used more than once", named.word());
        }
        names.add(named.word());
        value = named.get(0);
      } else if (!names.isEmpty()) {
        throw SqlState.SYNTAX_ERROR.error("positional argument cannot follow named argument");
      }
      arguments.add(
          scope
              .expressions()
              .value(value, typing.desiredArgument(call.word(), arguments, written.size())));
    }
    return new Call(call.word(), false, arguments, names, call.clauses.variadic(), desired);
  }

  private void refuseClauses(FunctionCall call) {
    FunctionCall.Clauses clauses = call.clauses;
    if (clauses.over() != null) {
      throw binding.error(Problem.NOT_A_WINDOW_FUNCTION, call.word());
    } else if (clauses.filter() != null || !clauses.order().isEmpty()) {
      throw binding.error(
          Problem.NOT_AN_AGGREGATE, clauses.filter() != null ? "FILTER" : "ORDER BY", call.word());
    } else if ((clauses.distinct() || clauses.star()) && !binding.sqlite) {
      throw binding.error(
          Problem.NOT_AN_AGGREGATE, clauses.star() ? call.word() + "(*)" : "DISTINCT", call.word());
    }
  }

  /** PostgreSQL reads {@code name(x)} as a field of x, or as a cast, if it is no function. */
  private @Nullable Typed fieldOrCast(FunctionCall call, Call request) {
    if (binding.sqlite
        || binding.cockroach
        || request.arguments().size() != 1
        || !request.names().isEmpty()) {
      return null;
    }
    Typed argument = request.arguments().get(0);
    if (argument.type().isRow()) {
      return new ContainerBinder(scope).findField(argument, call.word());
    }
    DataType type = typing.findType(call.word());
    return type == null || type.isRow() || type.category() == Category.PSEUDO
        ? null
        : typing.coerce(argument, type, CastContext.EXPLICIT);
  }

  /** The call that {@code row.name} stands for; null if there is no such function. */
  @Nullable Typed onRow(String name, Typed row) {
    try {
      Resolved resolved = typing.resolve(Call.function(name, row), overloads(name));
      return isAggregate(resolved.routine()) || isWindowFunction(resolved.routine())
          ? null
          : scalar(resolved);
    } catch (SqlError e) {
      if (e.is(SqlState.UNDEFINED_FUNCTION)) {
        return null;
      }
      throw e;
    }
  }

  private Typed scalar(Resolved call) {
    Signature signature = call.routine().signature();
    if (signature.returnsSet()
        && (!scope.clause().allowsSets
            || (binding.sqlite && scope.clause() != Clause.FROM_FUNCTION))) {
      throw binding.error(Problem.MISPLACED_SET, scope.clause().description, signature.name());
    } else if (call.routine().code() == UserFunction.class) {
      return new FunctionBinder(binding).expand(call);
    }
    Typed value = typing.invoke(call);
    List<Field> columns = call.result().fields();
    boolean oneColumn = signature.returnsTable() && columns != null && columns.size() == 1;
    return oneColumn && scope.clause() != Clause.FROM_FUNCTION ? typing.field(value, 0) : value;
  }
}
