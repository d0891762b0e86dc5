package org.patois.standard.unnest;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.execution.RowSet;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The aggregates and functions that do what a sub-query does with its rows. */
public final class Reductions {
  /** An enum, so that it is the same object after a trip to another JVM. */
  private enum Found {
    SEVERAL_ROWS
  }

  private Reductions() {}

  /** Leaves the error for {@link #single} to raise, since the value may never be asked for. */
  @SqlAggregate(value = "$only(any) -> any", strict = false, help = "The value in the only row.")
  public static final class Only {
    private boolean seen;
    private @Nullable Object kept;

    public void add(@Nullable Object value) {
      kept = seen ? Found.SEVERAL_ROWS : value;
      seen = true;
    }

    public void merge(Only later) {
      if (later.seen) {
        add(later.kept);
      }
    }

    public @Nullable Object result() {
      return kept;
    }
  }

  @SqlFunction(value = "$single(any) -> any", help = "The value that $only found.")
  public static Object single(Object only) {
    if (only == Found.SEVERAL_ROWS) {
      throw SqlState.CARDINALITY_VIOLATION.error(
          "more than one row returned by a subquery used as an expression");
    }
    return only;
  }

  /** The rows of an ARRAY sub-query. */
  @SqlAggregate(value = "$elements(any) -> any", strict = false, help = "The values, as an array.")
  public static class Elements {
    private final List<@Nullable Object> values = new ArrayList<>();

    public void add(@Nullable Object value) {
      values.add(value);
    }

    public Object result() {
      return ArrayValue.of(values);
    }
  }

  /** The same, where the order in which a group's rows arrive counts. No database promises one. */
  @SqlAggregate(value = "$elements_in_turn(any) -> any", strict = false, help = "As $elements.")
  public static final class ElementsInTurn extends Elements {}

  /** The rows of an IN sub-query. The first argument holds an ordering for each of the others. */
  @SqlAggregate(
      value = "$members(any, variadic any) -> any",
      strict = false,
      help = "The rows, as a set.")
  public static final class Members {
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private List<Ordering> orderings = List.of();

    @SuppressWarnings("unchecked")
    public void add(Object given, @Nullable Object[] row) {
      orderings = (List<Ordering>) given;
      rows.add(row);
    }

    public @Nullable Object result() {
      return rows.isEmpty() ? null : new RowSet(orderings, rows);
    }
  }

  /** The columns of an IN sub-query. Only its form in SQL needs them. */
  public record Shape(List<DataType> columns, List<Ordering> orderings) {}

  @SqlFunction(
      value = "$among(any, any, variadic any) -> any",
      strict = false,
      safe = true,
      help = "Whether a row is in the set that $members made.")
  public static @Nullable Boolean among(
      @Nullable Object members, Object shape, @Nullable Object[] row) {
    return members == null ? Boolean.FALSE : ((RowSet) members).contains(row);
  }
}
