package org.patois.postgresql.json;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.RowValue;

/** Making rows from JSON objects, by the names of their fields. */
public final class JsonRecords {
  private JsonRecords() {}

  @SqlFunction(
      value = {"json_to_record(json) -> record", "jsonb_to_record(jsonb) -> record"},
      help = "The row, of the type that FROM defines, with an object's values.")
  public static RowValue toRecord(Session session, CallSite site, Json json) {
    return new JsonReader(session).row(rowType(site, null), null, json.open());
  }

  @SqlFunction(
      value = {
        "json_to_recordset(json) -> setof record",
        "jsonb_to_recordset(jsonb) -> setof record"
      },
      help = "A row, of the type that FROM defines, for each object of an array.",
      strict = false)
  public static Iterator<RowValue> toRecords(Session session, CallSite site, @Nullable Json json) {
    return populateAll(session, site, null, json);
  }

  @SqlFunction(
      value = {
        "json_populate_record(base anyelement, from_json json) -> anyelement",
        "jsonb_populate_record(anyelement, jsonb) -> anyelement"
      },
      help = "A copy of a row, with the fields that an object names replaced.",
      strict = false)
  public static @Nullable Object populate(
      Session session, CallSite site, @Nullable Object base, @Nullable Json json) {
    DataType type = rowType(site, base);
    return json == null ? base : new JsonReader(session).row(type, (RowValue) base, json.open());
  }

  @SqlFunction(
      value = {
        "json_populate_recordset(base anyelement, from_json json) -> setof anyelement",
        "jsonb_populate_recordset(anyelement, jsonb) -> setof anyelement"
      },
      help = "A copy of a row for each object of an array, with the fields that it names replaced.",
      strict = false)
  public static Iterator<RowValue> populateAll(
      Session session, CallSite site, @Nullable Object base, @Nullable Json json) {
    DataType type = rowType(site, base);
    if (json == null) {
      return Collections.emptyIterator();
    }
    if (json.kind() != Json.Kind.ARRAY) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "cannot call %s on %s",
          site.name(),
          json instanceof Jsonb
              ? "a non-array"
              : json.kind().isScalar() ? "a scalar" : "an object");
    }
    List<RowValue> rows = new ArrayList<>();
    for (Json item : json.open().items()) {
      if (item.kind() != Json.Kind.OBJECT) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "argument of %s must be an array of objects", site.name());
      }
      rows.add(new JsonReader(session).row(type, (RowValue) base, item));
    }
    return rows.iterator();
  }

  @SqlFunction(
      value = "jsonb_populate_record_valid(anyelement, jsonb) -> bool",
      help = "Whether jsonb_populate_record would succeed.",
      strict = false)
  public static boolean isValid(
      Session session, CallSite site, @Nullable Object base, @Nullable Jsonb json) {
    DataType type = rowType(site, base);
    try {
      if (json != null) {
        new JsonReader(session).row(type, (RowValue) base, json);
      }
      return true;
    } catch (SqlError e) {
      if (e.state().startsWith("22")) {
        return false;
      }
      throw e;
    }
  }

  /** The type of the rows: the base row's, or else the one that the statement gives. */
  private static DataType rowType(CallSite site, @Nullable Object base) {
    if (base instanceof RowValue row) {
      checkDefinition(row.fields(), site.resultType().fields());
      return row.type();
    }
    DataType type = site.name().endsWith("_valid") ? site.argumentType(0) : site.resultType();
    if (!type.isRow()) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "first argument of %s must be a row type", site.name());
    }
    if (type.fields() == null) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "could not determine row type for result of %s", site.name());
    }
    return type;
  }

  private static void checkDefinition(List<Field> given, @Nullable List<Field> defined) {
    if (defined != null
        && (given.size() != defined.size()
            || !IntStream.range(0, given.size())
                .allMatch(i -> given.get(i).type().is(defined.get(i).type())))) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "function return row and query-specified return row do not match");
    }
  }
}
