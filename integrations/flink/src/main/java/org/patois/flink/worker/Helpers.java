package org.patois.flink.worker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.AggregateFunction;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.function.CallSite;
import org.patois.function.ExactTotal;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.standard.call.Identity;
import org.patois.syntax.WindowSpec;
import org.patois.type.Ordering;

/** The functions and aggregates that only a plan for Flink calls. */
public final class Helpers {
  private Helpers() {}

  /** Finishes an {@link ExactTotal} whose sum and count Flink has computed. */
  @SqlFunction(value = "$total(any, any, any) -> any", strict = false, safe = true, help = "")
  public static @Nullable Object total(
      Session session, CallSite site, Object call, @Nullable Object sum, Object count) {
    AggregateFunction function = site.prepare((Operation.Invoke) call, AggregateFunction::new);
    Object state = function.start(session);
    if (sum instanceof Long whole) {
      ((ExactTotal) state).addTotal(whole, 0, (Long) count);
    } else if (sum != null) {
      function.add(state, new Object[] {sum}, session);
      ((ExactTotal) state).addTotal(0, 0, (Long) count - 1);
    }
    return function.result(state, Evaluator.NO_ROW, session);
  }

  /**
   * An aggregate over the rows of a frame that EXCLUDE leaves. Each starts with its position and
   * the number of its peers, which are also given for the current row.
   */
  @SqlFunction(value = "$excluding(any, any, any, any, any) -> any", help = "")
  @SuppressWarnings("unchecked")
  public static @Nullable Object excluding(
      Session session,
      CallSite site,
      Object call,
      Object exclusion,
      Object frame,
      Object position,
      Object peers) {
    AggregateFunction function = site.prepare((Operation.Invoke) call, AggregateFunction::new);
    Object state = function.start(session);
    List<Object[]> rows = (List<Object[]>) frame;
    rows.sort(Comparator.comparing(row -> (Long) row[0]));
    for (Object[] row : rows) {
      boolean counts =
          position.equals(row[0])
              ? exclusion == WindowSpec.Exclusion.TIES
              : exclusion == WindowSpec.Exclusion.CURRENT_ROW || !peers.equals(row[1]);
      if (counts) {
        function.add(state, Arrays.copyOfRange(row, 2, row.length), session);
      }
    }
    return function.result(state, Evaluator.NO_ROW, session);
  }

  /**
   * What {@link Ordering#plain} gives for some keys; NULL if one is NULL and so matches nothing.
   */
  @SqlFunction(
      value = "$join_key(any, any, variadic any) -> any",
      strict = false,
      safe = true,
      help = "")
  public static @Nullable Object joinKey(
      Object orderings, Object nullsMatch, @Nullable Object[] keys) {
    List<Object> parts = new ArrayList<>(keys.length);
    for (int i = 0; i < keys.length; i++) {
      if (keys[i] == null && !(Boolean) ((List<?>) nullsMatch).get(i)) {
        return null;
      }
      parts.add(((Ordering) ((List<?>) orderings).get(i)).plainNullable(keys[i], true));
    }
    return parts;
  }

  /** How many copies of a row INTERSECT or EXCEPT gives, from how many each side has. */
  @SqlFunction(value = "$copies(any, any, any, any) -> any", safe = true, help = "")
  public static long copies(Object left, Object right, Object intersect, Object all) {
    long first = Math.min((Long) left, (Boolean) all ? Long.MAX_VALUE : 1);
    return (Boolean) intersect ? Math.min(first, (Long) right) : first - (Long) right;
  }

  @SqlFunction(value = "$series(any) -> setof any", safe = true, help = "")
  public static Iterator<Long> series(Object count) {
    return LongStream.range(0, (Long) count).iterator();
  }

  /** The item of a list at a place from 1. */
  @SqlFunction(value = "$item(any, any) -> any", safe = true, help = "")
  public static Object item(Object list, Object place) {
    return ((List<?>) list).get(Math.toIntExact((Long) place - 1));
  }

  @SqlFunction(value = "$not_null(any, any) -> any", strict = false, help = "")
  public static Object notNull(@Nullable Object value, Object column) {
    if (value == null) {
      throw nullIn((String) column);
    }
    return value;
  }

  public static SqlError nullIn(String column) {
    return SqlState.NOT_NULL_VIOLATION.error(
        "null value in column \"%s\" violates not-null constraint", column);
  }

  /**
   * One of some equal values, such as 1.0 and 1.00, and the same one in whatever order they come.
   */
  @SqlAggregate(value = "$spelling(any) -> any", help = "")
  public static final class Spelling {
    private final Ordering identity;
    private @Nullable Object kept;

    public Spelling(CallSite site) {
      identity = Identity.of(site.resultType());
    }

    public void add(Object value) {
      if (kept == null || identity.compare(value, kept) < 0) {
        kept = value;
      }
    }

    public void merge(Spelling other) {
      if (other.kept != null) {
        add(other.kept);
      }
    }

    public @Nullable Object result() {
      return kept;
    }
  }

  /** The OR of some conditions, which is unknown if none holds and one is NULL. */
  @SqlAggregate(value = "$any_holds(any) -> any", strict = false, help = "")
  public static final class AnyHolds {
    private @Nullable Boolean holds = false;

    public void add(@Nullable Object condition) {
      if (!Boolean.TRUE.equals(holds) && !Boolean.FALSE.equals(condition)) {
        holds = (Boolean) condition;
      }
    }

    public void merge(AnyHolds other) {
      add(other.holds);
    }

    public @Nullable Object result() {
      return holds;
    }
  }

  /** The value in the row at a place from 1, or in the last row for the place 0. */
  @SqlAggregate(value = "$nth(any, any) -> any", strict = false, help = "")
  public static final class Nth {
    private long count;
    private @Nullable Object kept;

    public void add(@Nullable Object value, Object place) {
      if (++count == (Long) place || (Long) place == 0) {
        kept = value;
      }
    }

    public @Nullable Object result() {
      return kept;
    }
  }

  /** The rows themselves, as a list. */
  @SqlAggregate(value = "$rows(variadic any) -> any", strict = false, help = "")
  public static final class RowGatherer {
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    public void add(@Nullable Object[] row) {
      rows.add(row);
    }

    public void merge(RowGatherer other) {
      rows.addAll(other.rows);
    }

    public Object result() {
      return rows;
    }
  }
}
