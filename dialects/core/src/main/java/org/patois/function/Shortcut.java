package org.patois.function;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public static method as a faster way to compute a routine over dynamic values, for when
 * generated code knows their classes. It may give up by throwing an ArithmeticException; the
 * routine itself then decides.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Shortcut {
  /** The names of the routines. A cast is named after its target type. */
  String[] value();
}
