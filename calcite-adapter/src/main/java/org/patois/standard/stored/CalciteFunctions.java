package org.patois.standard.stored;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.interop.Kind;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Calcite's standard operators as its generated code computes them, which is as Java does. */
public final class CalciteFunctions {
  /** A change of one value that is not NULL. It prints as the name of its result's type. */
  record Conversion(String name, UnaryOperator<Object> function) {
    @Override
    public String toString() {
      return name;
    }
  }

  private CalciteFunctions() {}

  /** Calcite orders text by UTF-16 units, whatever a column's collation is. */
  static Ordering ordering(DataType type) {
    return Kind.of(type) == Kind.TEXT ? Ordering.NATURAL : type.ordering(Collation.DEFAULT);
  }

  @SqlFunction(value = "$plus(any, any) -> any", safe = true, help = "Adds, and wraps around.")
  public static long plus(long a, long b) {
    return a + b;
  }

  @SqlFunction(
      value = "$minus(any, any) -> any",
      safe = true,
      help = "Subtracts, and wraps around.")
  public static long minus(long a, long b) {
    return a - b;
  }

  @SqlFunction(
      value = "$times(any, any) -> any",
      safe = true,
      help = "Multiplies, and wraps around.")
  public static long times(long a, long b) {
    return a * b;
  }

  @SqlFunction(value = "$divide(any, any) -> any", help = "Divides integers.")
  public static long divide(long a, long b) {
    return a / divisor(b);
  }

  @SqlFunction(value = "$mod(any, any) -> any", help = "The remainder.")
  public static long mod(long a, long b) {
    return a % divisor(b);
  }

  private static long divisor(long value) {
    if (value == 0) {
      throw SqlState.DIVISION_BY_ZERO.error("division by zero");
    }
    return value;
  }

  @SqlFunction(value = "$plus(any, any) -> any", safe = true, help = "Adds doubles.")
  public static double plusDoubles(double a, double b) {
    return a + b;
  }

  @SqlFunction(value = "$minus(any, any) -> any", safe = true, help = "Subtracts doubles.")
  public static double minusDoubles(double a, double b) {
    return a - b;
  }

  @SqlFunction(value = "$times(any, any) -> any", safe = true, help = "Multiplies doubles.")
  public static double timesDoubles(double a, double b) {
    return a * b;
  }

  @SqlFunction(value = "$divide(any, any) -> any", safe = true, help = "Divides doubles.")
  public static double divideDoubles(double a, double b) {
    return a / b;
  }

  @SqlFunction(value = "$less(any, any) -> any", safe = true, help = "False for NaN.")
  public static boolean less(double a, double b) {
    return a < b;
  }

  @SqlFunction(value = "$at_most(any, any) -> any", safe = true, help = "False for NaN.")
  public static boolean atMost(double a, double b) {
    return a <= b;
  }

  @SqlFunction(value = "$long(any) -> any", safe = true, help = "Widens an integer.")
  public static long toLong(long value) {
    return value;
  }

  @SqlFunction(value = "$int(any) -> any", safe = true, help = "Keeps the low 32 bits.")
  public static long wrap(long value) {
    return (int) value;
  }

  @SqlFunction(value = "$double(any) -> any", safe = true, help = "The nearest double.")
  public static double toDouble(long value) {
    return (double) value;
  }

  @SqlFunction(value = "$as(any, any) -> any", help = "Applies a conversion.")
  public static Object convert(Object value, Object conversion) {
    return ((Conversion) conversion).function.apply(value);
  }

  /** COUNT, whose arguments become its filter. */
  @SqlAggregate(value = "$count() -> any", help = "Counts rows.")
  public static final class Count {
    private long count;

    public void add() {
      count++;
    }

    public long result() {
      return count;
    }
  }

  /** SUM of integers. */
  @SqlAggregate(value = "$sum(any) -> any", help = "Adds, and wraps around.")
  public static final class Sum {
    private boolean seen;
    private long sum;

    public void add(long value) {
      seen = true;
      sum += value;
    }

    public @Nullable Long result() {
      return seen ? sum : null;
    }
  }

  /** SUM of doubles. */
  @SqlAggregate(value = "$sum(any) -> any", help = "Adds in the order of the rows.")
  public static final class DoubleSum {
    private boolean seen;
    private double sum;

    public void add(double value) {
      seen = true;
      sum += value;
    }

    public @Nullable Double result() {
      return seen ? sum : null;
    }
  }

  /** MIN. */
  @SqlAggregate(value = "$min(any) -> any", help = "The least value.")
  public static final class Least {
    private final Ordering ordering;
    private @Nullable Object best;

    public Least(CallSite site) {
      ordering = ordering(site.resultType());
    }

    public void add(Object value) {
      if (best == null || ordering.compare(value, best) < 0) {
        best = value;
      }
    }

    public @Nullable Object result() {
      return best;
    }
  }

  /** MAX. */
  @SqlAggregate(value = "$max(any) -> any", help = "The greatest value.")
  public static final class Greatest {
    private final Ordering ordering;
    private @Nullable Object best;

    public Greatest(CallSite site) {
      ordering = ordering(site.resultType());
    }

    public void add(Object value) {
      if (best == null || ordering.compare(value, best) > 0) {
        best = value;
      }
    }

    public @Nullable Object result() {
      return best;
    }
  }
}
