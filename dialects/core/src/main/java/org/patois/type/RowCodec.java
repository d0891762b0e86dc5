package org.patois.type;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Limits;
import org.patois.session.Session;

/** The behaviour of a row type, built on that of its fields. */
final class RowCodec extends Codec<RowValue> implements Ordering {
  /** Values carry their types, so one order serves all rows, and their sort keys can be equal. */
  private static final Ordering ORDER = new RowCodec(null);

  private final @Nullable List<Field> fields;
  private @Nullable DataType type;

  RowCodec(@Nullable List<Field> fields) {
    super(RowValue.class, java.sql.Types.STRUCT);
    this.fields = fields == null ? null : List.copyOf(fields);
  }

  void belongTo(DataType owner) {
    type = owner;
  }

  @Nullable List<Field> fields() {
    return fields;
  }

  @Override
  public RowValue parse(String text, Session session) {
    if (fields == null || type == null) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "input of anonymous composite types is not implemented");
    }
    String body = text.strip();
    @Nullable Object[] values = new Object[fields.size()];
    require(body.startsWith("("), text);
    int at = 1;
    for (int i = 0; i < values.length; i++) {
      require(i == 0 || body.startsWith(",", at++), text);
      StringBuilder item = new StringBuilder();
      int end = readField(body, at, item);
      require(end < body.length(), text);
      DataType fieldType = fields.get(i).type();
      values[i] =
          end == at ? null : fieldType.fit(fieldType.parse(item.toString(), session), false);
      at = end;
    }
    require(at == body.length() - 1 && body.endsWith(")"), text);
    return new RowValue(type, values);
  }

  private static int readField(String body, int start, StringBuilder item) {
    boolean quoted = false;
    int at = start;
    for (; at < body.length() && (quoted || ",)".indexOf(body.charAt(at)) < 0); at++) {
      char c = body.charAt(at);
      if ((c == '\\' && at + 1 < body.length()) || (quoted && body.startsWith("\"\"", at))) {
        item.append(body.charAt(++at));
      } else if (c == '"') {
        quoted = !quoted;
      } else {
        item.append(c);
      }
    }
    return at;
  }

  private static void require(boolean wellFormed, String text) {
    if (!wellFormed) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("malformed record literal: \"%s\"", text);
    }
  }

  @Override
  public String format(RowValue row, Session session) {
    StringJoiner text = new StringJoiner(",", "(", ")");
    for (int i = 0; i < row.size(); i++) {
      Object value = row.get(i);
      text.add(
          value == null
              ? ""
              : quote(row.fields().get(i).type().codec().formatInArray(value, session)));
      Limits.checkValueSize(text.length());
    }
    return text.toString();
  }

  private static String quote(String item) {
    boolean plain =
        !item.isEmpty()
            && item.chars().noneMatch(c -> "(),\"\\".indexOf(c) >= 0 || ArrayLiteral.isSpace(c));
    return plain ? item : '"' + item.replace("\\", "\\\\").replace("\"", "\"\"") + '"';
  }

  @Override
  public Object toJdbc(RowValue row, Session session) {
    return format(row, session);
  }

  @Override
  public Ordering ordering(Collation collation) {
    return ORDER;
  }

  @Override
  public int compare(Object left, Object right) {
    RowValue a = (RowValue) left;
    RowValue b = (RowValue) right;
    for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
      DataType first = a.fields().get(i).type();
      DataType second = b.fields().get(i).type();
      if (!first.is(second)
          && (first.codec().nestsNullsFirst() == second.codec().nestsNullsFirst())) {
        throw SqlState.DATATYPE_MISMATCH.error(
            "cannot compare dissimilar column types %s and %s at record column %d",
            first, second, i + 1);
      }
      boolean nullsFirst = first.codec().nestsNullsFirst() || second.codec().nestsNullsFirst();
      Collation collation = a.fields().get(i).collation();
      boolean compares = a.get(i) != null && b.get(i) != null;
      if (compares && first == PseudoTypes.UNKNOWN) {
        throw SqlState.UNDEFINED_FUNCTION.error(
            "could not identify a comparison function for type unknown");
      } else if (compares && !collation.equals(b.fields().get(i).collation())) {
        throw SqlState.INDETERMINATE_COLLATION.error(
            "could not determine which collation to use for string comparison");
      }
      int order = first.ordering(collation).compareNullable(a.get(i), b.get(i), nullsFirst);
      if (order != 0) {
        return order;
      }
    }
    if (a.size() != b.size()) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "cannot compare record types with different numbers of columns");
    }
    return 0;
  }

  @Override
  public Object key(Object value) {
    RowValue row = (RowValue) value;
    List<@Nullable Object> key = new ArrayList<>();
    for (int i = 0; i < row.size(); i++) {
      Object item = row.get(i);
      key.add(
          item == null ? null : row.fields().get(i).type().ordering(Collation.DEFAULT).key(item));
    }
    return key;
  }

  @Override
  public Object plain(Object value) {
    RowValue row = (RowValue) value;
    List<Object> parts = new ArrayList<>();
    for (Field field : row.fields()) {
      DataType type = field.type();
      parts.add(
          type.ordering(field.collation())
              .plainNullable(row.get(parts.size()), type.codec().nestsNullsFirst()));
    }
    return parts;
  }
}
