package org.patois.postgresql.json;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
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
    private final CallSite site;
    private final JsonWriter writer;
    private boolean seen;
    private boolean written;

    public OfElements(Session session, CallSite site) {
      this.site = site;
      this.writer = new JsonWriter(session).raw("[");
    }

    public void add(@Nullable Object value) {
      seen = true;
      if (value != null || !site.name().endsWith("_strict")) {
        boolean container = value instanceof ArrayValue || value instanceof RowValue;
        writer.raw(!written ? "" : container ? ", \n " : ", ").value(site.argumentType(0), value);
        written = true;
      }
    }

    public @Nullable Object result() {
      return seen ? writer.finish(site, "]") : null;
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
    private final JsonWriter writer;
    private final Set<String> keys = new HashSet<>();
    private boolean repeated;
    private boolean seen;
    private boolean written;

    public OfPairs(Session session, CallSite site) {
      this.session = session;
      this.site = site;
      this.writer = new JsonWriter(session).raw("{ ");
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
        String name = new JsonWriter(session).key(site.argumentType(0), key);
        repeated |= !keys.add(name);
        if (repeated && !binary) {
          throw SqlState.DUPLICATE_JSON_KEY.error("duplicate JSON object key value: \"%s\"", name);
        }
      }
      // jsonb also drops a value that is JSON's own null.
      boolean absent =
          value == null
              || (binary
                  && value instanceof Json
                  && site.argumentType(1).format(value, session).strip().equals("null"));
      if (!absent || !site.name().endsWith("_strict")) {
        writer.raw(written ? ", " : "").key(site.argumentType(0), key);
        writer.raw(" : ").value(site.argumentType(1), value);
        written = true;
      }
    }

    public @Nullable Object result() {
      if (repeated) {
        throw SqlState.DUPLICATE_JSON_KEY.error("duplicate JSON object key value");
      }
      return seen ? writer.finish(site, " }") : null;
    }
  }
}
