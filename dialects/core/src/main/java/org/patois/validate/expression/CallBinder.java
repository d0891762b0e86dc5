package org.patois.validate.expression;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Namespace;
import org.patois.catalog.UserFunction;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.WindowRow;
import org.patois.profile.Switch;
import org.patois.syntax.FunctionCall;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Qualifiers;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;

/** Validates calls by name, and tells functions from aggregates, window functions and casts. */
public final class CallBinder extends ScopedBinder {
  public CallBinder(Scope scope) {
    super(scope);
  }

  static boolean isWindowFunction(Routine routine) {
    return routine.code() instanceof Method method
        && method.getParameterCount() > 0
        && method.getParameterTypes()[0] == WindowRow.class;
  }

  public List<Routine> overloads(String name) {
    return overloads(null, name);
  }

  /** Without a schema, the built-ins come first, and a temporary function is not found. */
  private List<Routine> overloads(@Nullable String schema, String name) {
    List<Routine> builtIn =
        isBuiltIn(schema) && binding.rules.calls().isCallable(name)
            ? binding.dialect.routines(binding.profile.nameKey(name))
            : List.of();
    List<UserFunction> own = binding.namespace().functions(name);
    String home = schema == null ? Namespace.SHARED_SCHEMA : schema;
    return own.isEmpty()
        ? builtIn
        : Stream.concat(
                builtIn.stream(),
                own.stream()
                    .filter(
                        function ->
                            function.identity().schema().equals(home)
                                && !binding.isLatecomer(function))
                    .map(UserFunction::routine))
            .toList();
  }

  private boolean isBuiltIn(@Nullable String schema) {
    return schema == null
        || schema.equals(Qualifiers.BUILT_IN)
        || binding.has(Habit.BUILT_INS_IN_EVERY_SCHEMA);
  }

  /** Validates a call that is an item of FROM, with the row that its alias describes, if any. */
  public Typed inFrom(FunctionCall call, @Nullable DataType described) {
    return Binding.within(call, () -> call(call, described, true));
  }

  Typed call(FunctionCall call, @Nullable DataType desired) {
    return call(call, desired, false);
  }

  private Typed call(FunctionCall call, @Nullable DataType desired, boolean inFrom) {
    FunctionCall.Clauses clauses = call.clauses();
    List<Routine> hosted = call.qualifier().isEmpty() ? List.of() : hostOverloads(call);
    if (!hosted.isEmpty()) {
      return hostCall(call, request(call, desired), hosted, inFrom);
    }
    String schema =
        Qualifiers.schema(
            call.qualifier(), call.name(), binding.environment, Problem.NO_SUCH_FUNCTION_SCHEMA);
    List<Routine> overloads = overloads(schema, call.name());
    if (clauses.withinGroup()) {
      return new AggregateBinder(scope).orderedSet(call, overloads);
    }
    Typed special =
        isBuiltIn(schema)
                && overloads.stream()
                    .noneMatch(
                        routine ->
                            routine.code() != UserFunction.class
                                || routine.signature().accepts(call.arguments().size()))
            ? binding.rules.calls().special(call, scope)
            : null;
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
          e.is(SqlState.UNDEFINED_FUNCTION)
                  && isBuiltIn(schema)
                  && clauses.equals(FunctionCall.Clauses.NONE)
              ? binding.rules.calls().otherMeaning(request, scope)
              : null;
      if (other != null) {
        return other;
      }
      // A host's function comes last, and so never changes what a built-in's name means.
      hosted = e.is(SqlState.UNDEFINED_FUNCTION) ? hostOverloads(call) : List.of();
      if (hosted.isEmpty()) {
        throw e;
      }
      return hostCall(call, request, hosted, inFrom);
    }
    return resolved(call, resolved, inFrom ? desired : null, inFrom);
  }

  public List<Routine> hostOverloads(FunctionCall call) {
    return binding
        .namespace()
        .hosts()
        .functions(Stream.concat(call.qualifier().stream(), Stream.of(call.name())).toList());
  }

  private Typed hostCall(FunctionCall call, Call request, List<Routine> overloads, boolean inFrom) {
    if (call.clauses().withinGroup()) {
      throw SqlError.unsupported("WITHIN GROUP after a host's function");
    }
    Resolved chosen = typing.resolve(request, overloads);
    List<Typed> arguments = chosen.arguments().stream().map(typing::settle).toList();
    Routine routine = binding.namespace().hosts().forCall(chosen.routine(), Typed.rexes(arguments));
    return resolved(
        call, new Resolved(routine, arguments, routine.signature().result(), false), null, inFrom);
  }

  /** Validates a call whose overload is chosen, as whatever kind of function that is. */
  public Typed resolved(
      FunctionCall call, Resolved resolved, @Nullable DataType described, boolean inFrom) {
    FunctionCall.Clauses clauses = call.clauses();
    Routine routine = resolved.routine();
    if (routine.signature().directCount() >= 0) {
      throw SqlState.WRONG_OBJECT_TYPE.error(
          "WITHIN GROUP is required for ordered-set aggregate %s", call.name());
    } else if (isWindowFunction(routine) || (isAggregate(routine) && clauses.over() != null)) {
      return new WindowBinder(scope).call(call, resolved);
    } else if (isAggregate(routine)) {
      if (clauses.distinct()
          && call.arguments().size() > 1
          && binding.profile.has(Switch.ONE_DISTINCT_ARGUMENT)) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error(
            "DISTINCT is supported only for single-argument aggregates");
      }
      return new AggregateBinder(scope).call(call, resolved);
    }
    refuseClauses(call);
    if (described == null) {
      if (inFrom
          && !binding.has(Habit.OPTIONAL_COLUMN_DEFINITIONS)
          && resolved.result().is(PseudoTypes.RECORD)
          && routine.signature().result().fields() == null) {
        throw SqlState.SYNTAX_ERROR.error(
            "a column definition list is required for functions returning \"record\"");
      }
      return scalar(resolved, inFrom);
    } else if (routine.signature().result().is(PseudoTypes.RECORD)
        && routine.signature().result().fields() != null
        && !binding.has(Habit.OPTIONAL_COLUMN_DEFINITIONS)) {
      throw SqlState.SYNTAX_ERROR.error(
          "a column definition list is redundant for a function with OUT parameters");
    }
    return scalar(
        resolved.result() == PseudoTypes.RECORD
            ? new Resolved(routine, resolved.arguments(), described, resolved.spread())
            : resolved,
        false);
  }

  private static boolean isAggregate(Routine routine) {
    return routine.isAggregate() && routine.code() != UserFunction.class;
  }

  private Call request(FunctionCall call, @Nullable DataType desired) {
    List<SqlNode> written = new ArrayList<>(call.arguments());
    List<Typed> arguments = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (SqlNode argument : written) {
      SqlNode value = argument;
      if (argument instanceof FunctionCall.NamedArgument named) {
        if (names.contains(named.name())) {
          throw SqlState.SYNTAX_ERROR.error(
              "argument name \"%s\" used more than once", named.name());
        }
        names.add(named.name());
        value = named.value();
      } else if (!names.isEmpty()) {
        throw SqlState.SYNTAX_ERROR.error("positional argument cannot follow named argument");
      }
      arguments.add(
          scope
              .expressions()
              .value(value, typing.desiredArgument(call.name(), arguments, written.size())));
    }
    return new Call(call.name(), false, arguments, names, call.clauses().variadic(), desired);
  }

  private void refuseClauses(FunctionCall call) {
    FunctionCall.Clauses clauses = call.clauses();
    if (clauses.over() != null) {
      throw binding.error(Problem.NOT_A_WINDOW_FUNCTION, call.name());
    } else if (clauses.filter() != null || !clauses.order().isEmpty()) {
      throw binding.error(
          Problem.NOT_AN_AGGREGATE, clauses.filter() != null ? "FILTER" : "ORDER BY", call.name());
    } else if ((clauses.distinct() || clauses.star())
        && !binding.has(Habit.FUNCTIONS_IGNORE_DISTINCT_AND_STAR)) {
      throw binding.error(
          Problem.NOT_AN_AGGREGATE, clauses.star() ? call.name() + "(*)" : "DISTINCT", call.name());
    }
  }

  private Typed scalar(Resolved call, boolean inFrom) {
    Signature signature = call.routine().signature();
    if (signature.returnsSet()
        && (!scope.clause().allowsSets
            || (binding.has(Habit.SETS_ONLY_IN_FROM) && scope.clause() != Clause.FROM_FUNCTION))) {
      throw binding.error(Problem.MISPLACED_SET, scope.clause().description, signature.name());
    } else if (call.routine().code() == UserFunction.class) {
      return new FunctionBinder(binding, call).bind(inFrom);
    }
    Typed value = typing.invoke(call);
    List<Field> columns = call.result().fields();
    boolean oneColumn = signature.returnsTable() && columns != null && columns.size() == 1;
    return oneColumn && scope.clause() != Clause.FROM_FUNCTION ? typing.field(value, 0) : value;
  }
}
