package org.patois.function;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;

/**
 * One overload of a function, operator, cast or aggregate, and the Java that implements it.
 *
 * @param code a static {@link Method}, or the class of an aggregate
 */
public record Routine(
    Signature signature,
    AnnotatedElement code,
    boolean strict,
    Volatility volatility,
    boolean safe,
    String help) {

  public String name() {
    return signature.name();
  }

  public boolean isAggregate() {
    return code instanceof Class;
  }

  public Method method() {
    return (Method) code;
  }

  public Class<?> aggregateClass() {
    return (Class<?>) code;
  }
}
