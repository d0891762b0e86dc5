package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;

/** min and max of the types that columns hold as primitives. */
public final class PrimitiveExtremes {
  private PrimitiveExtremes() {}

  /** Without boxing. */
  @SqlAggregate(
      value = {"min(int4) -> int4", "max(int4) -> int4"},
      help = "The least or the greatest value.")
  public static final class OfInteger {
    private final boolean greatest;
    private int best;
    private boolean seen;

    public OfInteger(CallSite site) {
      greatest = site.name().equals("max");
      best = greatest ? Integer.MIN_VALUE : Integer.MAX_VALUE;
    }

    public void add(int value) {
      best = greatest ? Math.max(best, value) : Math.min(best, value);
      seen = true;
    }

    public void merge(OfInteger later) {
      if (later.seen) {
        add(later.best);
      }
    }

    public @Nullable Integer result() {
      return seen ? best : null;
    }
  }

  /** Without boxing. */
  @SqlAggregate(
      value = {"min(int8) -> int8", "max(int8) -> int8"},
      help = "The least or the greatest value.")
  public static final class OfBigint {
    private final boolean greatest;
    private long best;
    private boolean seen;

    public OfBigint(CallSite site) {
      greatest = site.name().equals("max");
      best = greatest ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    public void add(long value) {
      best = greatest ? Math.max(best, value) : Math.min(best, value);
      seen = true;
    }

    public void merge(OfBigint later) {
      if (later.seen) {
        add(later.best);
      }
    }

    public @Nullable Long result() {
      return seen ? best : null;
    }
  }

  /** Without boxing. */
  @SqlAggregate(
      value = {"min(float8) -> float8", "max(float8) -> float8"},
      help = "The least or the greatest value; NaN is the greatest.")
  public static final class OfDouble {
    private final boolean greatest;
    private double best;
    private boolean seen;

    public OfDouble(CallSite site) {
      greatest = site.name().equals("max");
      best = greatest ? Double.NEGATIVE_INFINITY : Double.NaN;
    }

    public void add(double value) {
      if (greatest ? value >= best || Double.isNaN(value) : value <= best || Double.isNaN(best)) {
        best = value;
      }
      seen = true;
    }

    public void merge(OfDouble later) {
      if (later.seen) {
        add(later.best);
      }
    }

    public @Nullable Double result() {
      return seen ? best : null;
    }
  }
}
