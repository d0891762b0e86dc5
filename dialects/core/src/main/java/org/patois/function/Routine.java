package org.patois.function;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * One overload of a function, operator, cast or aggregate, and the Java that implements it.
 *
 * @param code a static {@link Method}, or the class of an aggregate
 * @param builtIn whether it is the engine's, so that its name tells its meaning
 * @param target for code that serves many routines, what it finds in its {@link CallSite}
 */
public record Routine(
    Signature signature,
    AnnotatedElement code,
    boolean strict,
    Volatility volatility,
    boolean safe,
    String help,
    boolean builtIn,
    @Nullable Object target) {

  public Routine(
      Signature signature,
      AnnotatedElement code,
      boolean strict,
      Volatility volatility,
      boolean safe,
      String help,
      boolean builtIn) {
    this(signature, code, strict, volatility, safe, help, builtIn, null);
  }

  public String name() {
    return signature.name();
  }

  public boolean isAggregate() {
    return code instanceof Class;
  }

  /** Whether several threads may run it at once. */
  public boolean isParallel() {
    if (builtIn) {
      // One with a target runs statements in its session.
      return target == null;
    }
    SqlFunction function = code.getAnnotation(SqlFunction.class);
    SqlAggregate aggregate = code.getAnnotation(SqlAggregate.class);
    return function != null ? function.parallel() : aggregate != null && aggregate.parallel();
  }

  public Method method() {
    return (Method) code;
  }

  public Class<?> aggregateClass() {
    return (Class<?>) code;
  }

  /** One of the methods that {@link SqlAggregate} describes; null if the class lacks it. */
  public @Nullable Method aggregateMethod(String name) {
    Method found = null;
    for (Method method : aggregateClass().getMethods()) {
      if (method.getName().equals(name) && (found == null || found.isBridge())) {
        found = method;
      }
    }
    return found;
  }
}
