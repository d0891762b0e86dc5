package org.patois.postgresql.json;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.aggregate.Concatenation;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.RowValue;

/** Aggregates that collect rows into JSON. Those named strict leave out NULL values. */
public final class JsonAggregates {
  private JsonAggregates() {}

  /** Collects an array. */
  @SqlAggregate(
      value = {
        "json_agg(anyelement) -> json",
        "jsonb_agg(anyelement) -> jsonb",
        "json_agg_strict(anyelement) -> json",
        "jsonb_agg_strict(anyelement) -> jsonb"
      },
      help = "Collects the values into an array; _strict skips NULLs.",
      strict = false)
  public static final class OfElements {
    private final Session session;
    private final CallSite site;
    private final Concatenation items = new Concatenation();
    private boolean seen;

    public OfElements(Session session, CallSite site) {
      this.session = session;
      this.site = site;
    }

    public void add(@Nullable Object value) {
      seen = true;
      if (value != null || !site.name().endsWith("_strict")) {
        boolean container = value instanceof ArrayValue || value instanceof RowValue;
        items.add(
            container ? ", \n " : ", ",
            new JsonWriter(session).value(site.argumentType(0), value).text());
      }
    }

    public void merge(OfElements later) {
      seen |= later.seen;
      items.merge(later.items);
    }

    public @Nullable Object result() {
      return seen ? new JsonWriter(session).raw("[").raw(items.text()).finish(site, "]") : null;
    }
  }

  /** Collects an object. */
  @SqlAggregate(
      value = {
        "json_object_agg(key any, value any) -> json",
        "jsonb_object_agg(key any, value any) -> jsonb",
        "json_object_agg_strict(key any, value any) -> json",
        "jsonb_object_agg_strict(key any, value any) -> jsonb",
        "json_object_agg_unique(key any, value any) -> json",
        "jsonb_object_agg_unique(key any, value any) -> jsonb",
        "json_object_agg_unique_strict(key any, value any) -> json",
        "jsonb_object_agg_unique_strict(key any, value any) -> jsonb"
      },
      help =
          "Collects keys and values into an object; _strict skips NULL values, _unique refuses repeated keys.",
      strict = false)
  public static final class OfPairs {
    private final Session session;
    private final CallSite site;
    private final Set<String> keys = new HashSet<>();

    /**
     * The text of each member: for jsonb by its key, as the last value wins, and else by number.
     */
    private final Map<Object, String> members = new LinkedHashMap<>();

    private long size;
    private boolean repeated;
    private boolean seen;

    public OfPairs(Session session, CallSite site) {
      this.session = session;
      this.site = site;
    }

    public void add(@Nullable Object key, @Nullable Object value) {
      boolean binary = JsonWriter.isBinary(site);
      if (key == null) {
        throw binary
            ? SqlState.INVALID_PARAMETER_VALUE.error("field name must not be null")
            : JsonConstruction.nullKey();
      }
      seen = true;
      if (site.name().contains("_unique")) {
        claim(new JsonWriter(session).key(site.argumentType(0), key));
      }
      // jsonb also drops a value that is JSON's own null.
      boolean absent =
          value == null
              || (binary
                  && value instanceof Json
                  && site.argumentType(1).format(value, session).strip().equals("null"));
      if (!absent || !site.name().endsWith("_strict")) {
        JsonWriter member = new JsonWriter(session);
        String name = member.key(site.argumentType(0), key);
        put(name, member.raw(" : ").value(site.argumentType(1), value).text());
      }
    }

    private void claim(String name) {
      repeated |= !keys.add(name);
      if (repeated && !JsonWriter.isBinary(site)) {
        throw SqlState.DUPLICATE_JSON_KEY.error("duplicate JSON object key value: \"%s\"", name);
      }
    }

    private void put(Object name, String member) {
      String replaced = members.put(JsonWriter.isBinary(site) ? name : members.size(), member);
      size =
          Limits.checkValueSize(
              size + member.length() - (replaced == null ? 0 : replaced.length()));
    }

    public void merge(OfPairs later) {
      seen |= later.seen;
      repeated |= later.repeated;
      later.keys.forEach(this::claim);
      later.members.forEach(this::put);
    }

    public @Nullable Object result() {
      if (repeated) {
        throw SqlState.DUPLICATE_JSON_KEY.error("duplicate JSON object key value");
      }
      return seen
          ? new JsonWriter(session)
              .raw("{ ")
              .raw(String.join(", ", members.values()))
              .finish(site, " }")
          : null;
    }
  }
}
