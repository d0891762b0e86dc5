package org.patois.cockroachdb.container;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Aggregates that keep every row. */
public final class Collecting {
  private Collecting() {}

  /** Into an array, or an array of JSON. */
  @SqlAggregate(
      value = {
        "array_agg(bool) -> bool[]",
        "array_agg(int8) -> int8[]",
        "array_agg(float8) -> float8[]",
        "array_agg(numeric) -> numeric[]",
        "array_agg(text) -> text[]",
        "array_agg(bytea) -> bytea[]",
        "array_agg(varbit) -> varbit[]",
        "array_agg(uuid) -> uuid[]",
        "array_agg(date) -> date[]",
        "array_agg(time) -> time[]",
        "array_agg(timestamp) -> timestamp[]",
        "array_agg(timestamptz) -> timestamptz[]",
        "array_agg(interval) -> interval[]",
        "json_agg(any) -> jsonb",
        "jsonb_agg(any) -> jsonb"
      },
      help = "An array of the values.",
      strict = false)
  public static final class Collect {
    private final Session session;
    private final CallSite site;
    private final List<@Nullable Object> values = new ArrayList<>();
    private int first;

    public Collect(Session session, CallSite site) {
      this.session = session;
      this.site = site;
    }

    public void add(@Nullable Object value) {
      values.add(value);
      ArrayBuilder.checkSize(values.size() - first);
    }

    public void remove(@Nullable Object value) {
      values.set(first++, null);
    }

    public void merge(Collect later) {
      later.values.forEach(this::add);
    }

    public @Nullable Object result() {
      if (first == values.size()) {
        return null;
      }
      ArrayValue array = ArrayValue.of(values.subList(first, values.size()));
      return site.resultType().isArray()
          ? array
          : JsonWriting.convert(session, site.argumentType(0).nestedArray(), array);
    }
  }

  /** The name that count(*) also has. */
  @SqlAggregate(value = "count_rows() -> int8", help = "The number of rows.")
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
}
