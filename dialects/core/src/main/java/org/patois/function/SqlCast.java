package org.patois.function;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a public static method as a cast. The method follows the rules of {@link SqlFunction}
 * and is strict. The target's modifiers are applied afterwards, by its codec.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SqlCast {
  /** One conversion or more, each as {@code source -> target}. */
  String[] value();

  /** The weakest context in which the cast applies. */
  CastContext context() default CastContext.EXPLICIT;

  /** Whether it never raises an error. */
  boolean safe() default false;
}
