package org.patois.cockroachdb.container;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.sql.Types;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.json.Json;
import org.patois.postgresql.json.JsonPrinter;
import org.patois.postgresql.json.Jsonb;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** JSONB, whose keys come out in the order of their bytes. */
final class JsonbCodec extends CockroachCodec<Jsonb> implements Ordering {
  JsonbCodec() {
    super("jsonb", Jsonb.class, Types.OTHER);
  }

  @Override
  protected Jsonb read(String text, List<Integer> modifiers, Session session) {
    try {
      return Jsonb.parse(text);
    } catch (SqlError e) {
      throw e.is(SqlState.INVALID_TEXT_REPRESENTATION)
          ? invalid("could not parse JSON: " + reason(text))
          : e;
    }
  }

  /** Asks a streaming parser, which can tell how far the text was good. */
  private static String reason(String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      if (parser.nextToken() == null) {
        return "unable to decode JSON: EOF";
      }
      parser.skipChildren().finishToken();
      return "trailing characters after JSON document";
    } catch (IOException e) {
      return "unable to decode JSON: "
          + (String.valueOf(e.getMessage()).contains("end-of-input")
              ? "unexpected EOF"
              : "invalid character");
    }
  }

  @Override
  public String format(Jsonb value, Session session) {
    return print(value, false);
  }

  @Override
  public Object toJdbc(Jsonb value, Session session) {
    return print(value, false);
  }

  static List<String> sortedKeys(Jsonb object) {
    return object.keys().stream().sorted(CodePointCollation::compareText).toList();
  }

  /** The value as SQL text: a string without quotes, and NULL for null. */
  static @Nullable String text(@Nullable Jsonb value) {
    return value == null ? null : value.kind().isScalar() ? value.text() : print(value, false);
  }

  static String print(Jsonb value, boolean pretty) {
    StringBuilder text = new StringBuilder();
    print(text, value, pretty ? "\n" : "");
    return text.toString();
  }

  /** The margin is a line break and an indent, or empty for one line. */
  private static void print(StringBuilder text, Jsonb value, String margin) {
    if (value.items().isEmpty()) {
      text.append(value);
      return;
    }
    boolean object = value.kind() == Json.Kind.OBJECT;
    List<String> keys = sortedKeys(value);
    String inner = margin.isEmpty() ? "" : margin + "    ";
    text.append(object ? '{' : '[');
    for (int i = 0; i < value.items().size(); i++) {
      text.append(i == 0 ? "" : margin.isEmpty() ? ", " : ",").append(inner);
      if (object) {
        JsonPrinter.quote(keys.get(i), text);
        text.append(": ");
      }
      print(text, requireNonNull(object ? value.get(keys.get(i)) : value.get(i)), inner);
      Limits.checkValueSize(text.length());
    }
    text.append(margin).append(object ? '}' : ']');
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object left, Object right) {
    Jsonb a = (Jsonb) left;
    Jsonb b = (Jsonb) right;
    if (a.kind() != b.kind() || a.kind().isScalar()) {
      return a.kind() != b.kind() ? a.kind().compareTo(b.kind()) : a.compareTo(b);
    }
    List<String> keys = sortedKeys(a);
    List<String> otherKeys = sortedKeys(b);
    int order = a.items().size() - b.items().size();
    for (int i = 0; order == 0 && i < a.items().size(); i++) {
      order =
          keys.isEmpty()
              ? compare(a.items().get(i), b.items().get(i))
              : CodePointCollation.compareText(keys.get(i), otherKeys.get(i));
      if (order == 0 && !keys.isEmpty()) {
        order = compare(requireNonNull(a.get(keys.get(i))), requireNonNull(b.get(keys.get(i))));
      }
    }
    return order;
  }

  @Override
  public Object key(Object value) {
    return value;
  }

  @Override
  public Object plain(Object value) {
    Jsonb json = (Jsonb) value;
    if (json.kind().isScalar()) {
      return json.plain();
    }
    List<String> keys = sortedKeys(json);
    List<?> parts =
        keys.isEmpty()
            ? json.items().stream().map(this::plain).toList()
            : keys.stream().map(key -> List.of(key, plain(requireNonNull(json.get(key))))).toList();
    return List.of(json.kind().ordinal(), parts.size(), parts);
  }
}
