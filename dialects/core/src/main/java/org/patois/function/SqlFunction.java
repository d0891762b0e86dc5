package org.patois.function;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Declares a public static method as an SQL function or operator.
 *
 * <p>A signature reads {@code name(type, name type = default, variadic type) -> result}. An
 * operator's name is its symbol: {@code +(int4, int4) -> int4}, {@code -(int4) -> int4}. A default
 * is the type's input text, or {@code null}. A result is a type, {@code setof type} (the method
 * returns an {@code Iterator} of values) or {@code table(name type, ...)} (an {@code Iterator} of
 * {@code Object[]}).
 *
 * <p>The method takes each SQL argument as its type's value class or, if the function is strict,
 * the primitive of that class or a wider one. A variadic argument is an {@code Object[]}, whose
 * elements may be NULL even for a strict function. {@code Session} and {@link CallSite} parameters
 * may come first. The method may return null for NULL.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@API(status = API.Status.STABLE)
public @interface SqlFunction {
  /** One signature or more: aliases, or types that share a value class. */
  String[] value();

  /** One line for the function reference. */
  String help();

  /** Whether a NULL argument gives NULL (or no rows) without a call. */
  boolean strict() default true;

  Volatility volatility() default Volatility.IMMUTABLE;

  /** Whether it never raises an error, so that a rule may run it on rows that a filter drops. */
  boolean safe() default false;

  /** Whether several threads may call it at once. If not, a query that calls it runs on one. */
  boolean parallel() default false;
}
