package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Invoker;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.plan.Operation;
import org.patois.session.Session;

/** Writes calls of the static methods behind routines, which the JIT then inlines. */
final class CallWriter {
  private final ExpressionWriter expressions;
  private final Code code;

  CallWriter(ExpressionWriter expressions) {
    this.expressions = expressions;
    this.code = expressions.code;
  }

  static boolean canCall(Method method) {
    return Code.canName(method.getDeclaringClass())
        && method.getExceptionTypes().length == 0
        && Arrays.stream(method.getParameterTypes())
            .allMatch(type -> type.isPrimitive() || type.isArray() || Code.canName(type));
  }

  Value write(Operation.Invoke call, List<Value> arguments) {
    Routine routine = call.routine();
    if (expressions.speculative) {
      Value decimal = new DecimalWriter(expressions).write(routine, arguments);
      Method shortcut = decimal == null ? shortcut(routine, arguments) : null;
      if (decimal != null || shortcut != null) {
        return decimal != null
            ? decimal
            : expressions.unlessNull(
                arguments,
                requireNonNull(shortcut).getReturnType(),
                null,
                false,
                invocation(shortcut, call, arguments, -1, true));
      }
    }
    expressions.noteCall(arguments);
    Method method = routine.method();
    int fixed = Invoker.fixedCount(routine.signature());
    Class<?> returned = method.getReturnType();
    Class<?> type = returned.isPrimitive() || returned == String.class ? returned : Object.class;
    List<Value> required =
        routine.strict() ? arguments.subList(0, fixed < 0 ? arguments.size() : fixed) : List.of();
    return expressions.unlessNull(
        required,
        type,
        null,
        !type.isPrimitive(),
        invocation(method, call, arguments, fixed, routine.strict()));
  }

  /** One for exactly these classes or, where whole numbers meet floats, one for floats. */
  private @Nullable Method shortcut(Routine routine, List<Value> arguments) {
    boolean floats = arguments.stream().anyMatch(Value::isFloating);
    List<Class<?>> types =
        arguments.stream()
            .<Class<?>>map(value -> floats && value.isWhole() ? double.class : value.type())
            .toList();
    return expressions.generator.dialect().shortcuts(routine).stream()
        .filter(method -> List.of(method.getParameterTypes()).equals(types))
        .findFirst()
        .orElse(null);
  }

  private String invocation(
      Method method, Operation.Invoke call, List<Value> arguments, int fixed, boolean strict) {
    return Code.typeName(method.getDeclaringClass())
        + "."
        + method.getName()
        + arguments(method, call.site(), arguments, fixed, strict);
  }

  /** The argument list. For a strict routine, the caller has ruled out NULLs. */
  String arguments(Method method, CallSite site, List<Value> values, int fixed, boolean strict) {
    StringJoiner list = new StringJoiner(", ", "(", ")");
    int next = 0;
    for (Class<?> type : method.getParameterTypes()) {
      if (type == Session.class || type == CallSite.class) {
        list.add(
            type == Session.class
                ? code.hoist(type, "frame.session()")
                : code.reference(site, type));
      } else if (next == fixed) {
        list.add(array(values.subList(fixed, values.size())));
      } else {
        Value value = values.get(next++);
        list.add(strict ? value.as(type) : "(" + Code.typeName(type) + ") " + value.boxedOrNull());
      }
    }
    return list.toString();
  }

  static String array(List<Value> values) {
    return values.stream()
        .map(Value::boxedOrNull)
        .collect(Collectors.joining(", ", "new Object[] {", "}"));
  }
}
