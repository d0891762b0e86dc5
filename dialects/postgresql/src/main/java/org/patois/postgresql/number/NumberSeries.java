package org.patois.postgresql.number;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;

/** generate_series for numbers. */
public final class NumberSeries {
  private NumberSeries() {}

  private static SqlError zeroStep() {
    return SqlState.INVALID_PARAMETER_VALUE.error("step size cannot equal zero");
  }

  @SqlFunction(
      value = "generate_series(int4, int4) -> setof int4",
      help = "The numbers from a start to a stop.")
  public static Iterator<Integer> integers(int start, int stop) {
    return integersBy(start, stop, 1);
  }

  @SqlFunction(
      value = "generate_series(int4, int4, int4) -> setof int4",
      help = "The numbers from a start to a stop, by a step.")
  public static Iterator<Integer> integersBy(int start, int stop, int step) {
    return new Steps<>(start, stop, step, value -> (int) value);
  }

  @SqlFunction(
      value = "generate_series(int8, int8) -> setof int8",
      help = "The numbers from a start to a stop.")
  public static Iterator<Long> bigints(long start, long stop) {
    return bigintsBy(start, stop, 1);
  }

  @SqlFunction(
      value = "generate_series(int8, int8, int8) -> setof int8",
      help = "The numbers from a start to a stop, by a step.")
  public static Iterator<Long> bigintsBy(long start, long stop, long step) {
    return new Steps<>(start, stop, step, value -> value);
  }

  @SqlFunction(
      value = "generate_series(numeric, numeric) -> setof numeric",
      help = "The numbers from a start to a stop.")
  public static Iterator<Numeric> numerics(Numeric start, Numeric stop) {
    return numericsBy(start, stop, Numeric.ONE);
  }

  @SqlFunction(
      value = "generate_series(numeric, numeric, numeric) -> setof numeric",
      help = "The numbers from a start to a stop, by a step.")
  public static Iterator<Numeric> numericsBy(Numeric start, Numeric stop, Numeric step) {
    checkFinite(start, "start value");
    checkFinite(stop, "stop value");
    checkFinite(step, "step size");
    if (step.signum() == 0) {
      throw zeroStep();
    }
    // The step past the stop may be too large for a numeric.
    BigDecimal last = stop.toBigDecimal();
    return Stream.iterate(
            start.toBigDecimal(),
            value -> value.compareTo(last) * step.signum() <= 0,
            step.toBigDecimal()::add)
        .map(Numeric::of)
        .iterator();
  }

  private static void checkFinite(Numeric value, String what) {
    if (!value.isFinite()) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "%s cannot be %s", what, value.isNaN() ? "NaN" : "infinity");
    }
  }

  private static final class Steps<T> implements Iterator<T> {
    private final long stop;
    private final long step;
    private final LongFunction<T> box;
    private long next;
    private boolean overflowed;

    Steps(long start, long stop, long step, LongFunction<T> box) {
      if (step == 0) {
        throw zeroStep();
      }
      this.next = start;
      this.stop = stop;
      this.step = step;
      this.box = box;
    }

    @Override
    public boolean hasNext() {
      return !overflowed && (step > 0 ? next <= stop : next >= stop);
    }

    @Override
    public T next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      long value = next;
      next += step;
      overflowed = (next < value) != (step < 0);
      return box.apply(value);
    }
  }
}
