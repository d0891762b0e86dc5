package org.patois.postgresql.json;

import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.postgresql.number.Numeric;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.RowValue;

/** Writes SQL values as JSON text. A jsonb result is made by reading that text. */
final class JsonWriter {
  private final Session session;
  private final StringBuilder text = new StringBuilder();

  JsonWriter(Session session) {
    this.session = session;
  }

  static boolean isBinary(CallSite site) {
    return site.resultType().is(JsonFamily.JSONB);
  }

  /** The text so far and a suffix, as a value of the call's result type. */
  Json finish(CallSite site, String suffix) {
    String whole = text + suffix;
    return isBinary(site) ? Jsonb.parse(whole) : JsonText.parse(whole);
  }

  String text() {
    return text.toString();
  }

  JsonWriter raw(String punctuation) {
    text.append(punctuation);
    return this;
  }

  JsonWriter value(DataType type, @Nullable Object value) {
    return value(type, value, ",");
  }

  /** The separator goes between the outermost items of an array or a row. */
  JsonWriter value(DataType type, @Nullable Object value, String separator) {
    if (value instanceof ArrayValue array) {
      if (array.size() == 0) {
        text.append("[]");
      } else {
        dimension(type.element(), array, 0, 0, separator);
      }
    } else if (value instanceof RowValue row) {
      text.append('{');
      for (int i = 0; i < row.size(); i++) {
        Field field = row.fields().get(i);
        JsonPrinter.quote(field.name(), text.append(i == 0 ? "" : separator));
        raw(":").value(field.type(), row.get(i));
      }
      text.append('}');
    } else if (value == null || value instanceof Json) {
      text.append(value);
    } else if (value instanceof Boolean
        || (type.category() == Category.NUMERIC && isFiniteNumber(value))) {
      text.append(scalarText(type, value));
    } else {
      JsonPrinter.quote(scalarText(type, value), text);
    }
    Limits.checkValueSize(text.length());
    return this;
  }

  /** Writes one sub-array and returns the offset after it. */
  private int dimension(
      DataType element, ArrayValue array, int dimension, int start, String separator) {
    int offset = start;
    text.append('[');
    for (int i = 0; i < array.length(dimension); i++) {
      text.append(i == 0 ? "" : separator);
      if (dimension + 1 < array.dimensions()) {
        offset = dimension(element, array, dimension + 1, offset, ",");
      } else {
        value(element, array.get(offset++));
      }
    }
    text.append(']');
    return offset;
  }

  /** Writes a key, and returns it without quotes. */
  String key(DataType type, Object key) {
    if (key instanceof ArrayValue || key instanceof RowValue || key instanceof Json) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "key value must be scalar, not array, composite, or json");
    }
    String name = scalarText(type, key);
    JsonPrinter.quote(name, text);
    return name;
  }

  private static boolean isFiniteNumber(Object value) {
    return value instanceof Numeric numeric
        ? numeric.isFinite()
        : value instanceof Number number && Double.isFinite(number.doubleValue());
  }

  private String scalarText(DataType type, Object value) {
    return value instanceof Boolean ? value.toString() : type.codec().formatForJson(value, session);
  }
}
