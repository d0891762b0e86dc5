package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;

/** Aggregates that mean the same in every dialect with booleans. */
public final class GeneralAggregates {
  private GeneralAggregates() {}

  /** Counts all rows. */
  @SqlAggregate(value = "count() -> int8", help = "The number of rows.")
  public static final class CountRows {
    private long count;

    public void add() {
      count++;
    }

    public void remove() {
      count--;
    }

    public void merge(CountRows later) {
      count += later.count;
    }

    public long result() {
      return count;
    }
  }

  /** Counts rows with a value. */
  @SqlAggregate(value = "count(any) -> int8", help = "The number of values that are not NULL.")
  public static final class CountValues {
    private long count;

    public void add(Object value) {
      count++;
    }

    public void remove(Object value) {
      count--;
    }

    public void merge(CountValues later) {
      count += later.count;
    }

    public long result() {
      return count;
    }
  }

  /** Keeps the first value. */
  @SqlAggregate(
      value = "any_value(anyelement) -> anyelement",
      help = "One of the values that are not NULL.")
  public static final class AnyValue {
    private @Nullable Object first;

    public void add(Object value) {
      first = first == null ? value : first;
    }

    public void merge(AnyValue later) {
      first = first == null ? later.first : first;
    }

    public @Nullable Object result() {
      return first;
    }
  }

  /** Counts the true values. */
  @SqlAggregate(
      value = {"bool_and(bool) -> bool", "every(bool) -> bool", "bool_or(bool) -> bool"},
      help = "Whether all values are true; for bool_or, whether any is.")
  public static final class Truths {
    private final boolean any;
    private long count;
    private long truths;

    public Truths(CallSite site) {
      this.any = site.name().equals("bool_or");
    }

    public void add(boolean value) {
      count++;
      truths += value ? 1 : 0;
    }

    public void remove(boolean value) {
      count--;
      truths -= value ? 1 : 0;
    }

    public void merge(Truths later) {
      count += later.count;
      truths += later.truths;
    }

    public @Nullable Boolean result() {
      return count == 0 ? null : any ? truths > 0 : truths == count;
    }
  }
}
