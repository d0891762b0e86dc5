package org.patois.function;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Declares a public class as an aggregate; an instance holds the state of one group. Signatures are
 * those of {@link SqlFunction}. The one public constructor may take a {@code Session} and a {@link
 * CallSite}. The public methods are:
 *
 * <ul>
 *   <li>{@code void add(arguments)}: takes in a row.
 *   <li>{@code result()}: the value so far; it must leave the state as it is.
 *   <li>{@code void remove(arguments)}, optional: exactly undoes the oldest {@code add}.
 *   <li>{@code void merge(Other later)}, optional: takes in the rows of another instance, which
 *       stays as it is; no {@code remove} follows. With neither method, each frame of a window is
 *       computed anew.
 *   <li>{@code addLong(long)}, {@code addDouble(double)} and {@code addDecimal(long digits, int
 *       scale)}, optional: {@code add} of one argument, for generated code that holds it unboxed.
 * </ul>
 *
 * <p>An ordered-set aggregate reads {@code name(direct types order by aggregated types) -> result}.
 * Its {@code add} receives the aggregated values in order, and {@code result} the direct arguments,
 * which may be NULL.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@API(status = API.Status.STABLE)
public @interface SqlAggregate {
  /** One signature or more. {@code count()} stands for {@code count(*)}. */
  String[] value();

  /** One line for the function reference. */
  String help();

  /** Whether a row with a NULL argument is skipped. */
  boolean strict() default true;

  /**
   * Whether {@code remove} can undo any {@code add}, not only the oldest. Frames with EXCLUDE then
   * need no {@code merge}.
   */
  boolean unordered() default false;

  /** Whether several threads may use instances at once, each its own. */
  boolean parallel() default false;
}
