package org.patois.postgresql.json;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.RowValue;

/** Converts JSON to values of given SQL types. */
record JsonReader(Session session) {
  /** Fields that the object lacks come from the base row, if there is one. */
  RowValue row(DataType type, @Nullable RowValue base, Json json) {
    JsonExpansion.object("populate_composite", json);
    List<Field> fields = type.fields();
    if (fields == null) {
      throw SqlState.WRONG_OBJECT_TYPE.error("record type has not been registered");
    }
    @Nullable Object[] values = base == null ? new Object[fields.size()] : base.toArray();
    for (int i = 0; i < values.length; i++) {
      Json item = json.get(fields.get(i).name());
      if (item != null) {
        values[i] = value(fields.get(i).type(), values[i], item);
      }
    }
    return new RowValue(type, values);
  }

  private @Nullable Object value(DataType type, @Nullable Object base, Json json) {
    String text = json.text();
    if (text == null) {
      return null;
    }
    if (type.is(JsonFamily.JSON) || type.is(JsonFamily.JSONB)) {
      return type.parse(
          json.kind() == Json.Kind.STRING ? JsonPrinter.spaced(json) : json.toString(), session);
    }
    if (json.kind() != Json.Kind.STRING && type.isRow()) {
      return row(type, (RowValue) base, json);
    }
    if (json.kind() != Json.Kind.STRING && type.isArray()) {
      return array(type.element(), json);
    }
    return type.fit(type.parse(text, session), false);
  }

  /** The first element at each depth sets the shape. */
  private ArrayValue array(DataType element, Json json) {
    List<Integer> lengths = new ArrayList<>();
    for (Json first = json;
        first != null && first.kind() == Json.Kind.ARRAY;
        first = first.get(0)) {
      lengths.add(first.items().size());
    }
    List<@Nullable Object> elements = new ArrayList<>();
    collect(element, json, lengths, elements);
    int[] lowerBounds = new int[lengths.size()];
    Arrays.fill(lowerBounds, 1);
    return ArrayValue.of(elements.toArray(), Ints.toArray(lengths), lowerBounds);
  }

  private void collect(
      DataType element, Json json, List<Integer> lengths, List<@Nullable Object> elements) {
    if (json.kind() != Json.Kind.ARRAY) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("expected JSON array");
    }
    for (Json item : json.items()) {
      if (lengths.size() == 1) {
        elements.add(value(element, null, item));
      } else {
        collect(element, item, lengths.subList(1, lengths.size()), elements);
      }
    }
    if (json.items().size() != lengths.get(0)) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("malformed JSON array");
    }
  }
}
