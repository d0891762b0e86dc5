package org.patois.standard.call;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Statement;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Invoker;
import org.patois.function.CallSite;
import org.patois.function.Routine;
import org.patois.plan.Operation;
import org.patois.session.Session;

/** Writes a call of a routine's declared method, which the JIT can then inline. */
final class DirectCall {
  private final Method method;
  private final Routine routine;
  private final Linkage linkage;
  private final Expression site;

  private DirectCall(Method method, Operation.Invoke call, Linkage linkage) {
    this.method = method;
    this.routine = call.routine();
    this.linkage = linkage;
    this.site = linkage.object(call.site(), CallSite.class);
  }

  /** Null if Calcite's generated code cannot name the method. */
  static @Nullable DirectCall of(Method method, Operation.Invoke call, Linkage linkage) {
    boolean callable =
        !call.spread()
            && method.getExceptionTypes().length == 0
            && isVisible(method.getDeclaringClass())
            && isVisible(method.getReturnType())
            && Arrays.stream(method.getParameterTypes()).allMatch(DirectCall::isVisible);
    return callable ? new DirectCall(method, call, linkage) : null;
  }

  /** Calcite compiles against its own class loader, which need not see a user's classes. */
  private static boolean isVisible(Class<?> type) {
    try {
      return type.isPrimitive()
          || (Modifier.isPublic(type.getModifiers())
              && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()))
              && Class.forName(type.getName(), false, RexImpTable.class.getClassLoader()) == type);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** The call of a function, which gives NULL for a NULL argument if it is strict. */
  Expression function(List<Expression> arguments, Expression context, Type result) {
    Expression call = Expressions.call(method, parameters(arguments, context));
    if (method.getReturnType().isAssignableFrom(String.class)) {
      call = Expressions.call(Boxes.class, "checked", call);
    }
    return Boxes.unlessNull(strict(arguments), Boxes.convert(call, result));
  }

  /** The call of an aggregate's {@code add}, which skips a row with a NULL if it is strict. */
  Statement add(Expression state, List<Expression> arguments, Expression context) {
    Statement call =
        Expressions.statement(
            Expressions.call(
                Boxes.convert(state, routine.aggregateClass()),
                method,
                parameters(arguments, context)));
    Expression skips = Boxes.anyNull(strict(arguments));
    return skips == null ? call : Expressions.ifThen(Expressions.not(skips), call);
  }

  /** The arguments for which NULL means that there is no call. */
  private List<Expression> strict(List<Expression> arguments) {
    int fixed = Invoker.fixedCount(routine.signature());
    return arguments.subList(0, !routine.strict() ? 0 : fixed < 0 ? arguments.size() : fixed);
  }

  private List<Expression> parameters(List<Expression> arguments, Expression context) {
    int fixed = Invoker.fixedCount(routine.signature());
    List<Expression> parameters = new ArrayList<>();
    int next = 0;
    for (Class<?> type : method.getParameterTypes()) {
      if (type == Session.class) {
        parameters.add(linkage.code("session", context));
      } else if (type == CallSite.class) {
        parameters.add(site);
      } else if (next == fixed) {
        parameters.add(Boxes.array(arguments.subList(fixed, arguments.size())));
      } else {
        parameters.add(Boxes.convert(arguments.get(next++), type));
      }
    }
    return parameters;
  }
}
