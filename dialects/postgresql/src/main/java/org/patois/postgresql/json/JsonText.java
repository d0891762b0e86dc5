package org.patois.postgresql.json;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;

/** A json value: its text exactly as written, and the parts that were found in it. */
public final class JsonText implements Json {
  private final String source;
  private final int start;
  private final int end;
  private final @Nullable String string;
  private final List<String> keys;
  private final List<JsonText> items;

  /** Set for a whole document, whose text includes the white space around the value. */
  private final @Nullable Document document;

  /** An escape that PostgreSQL lets into a json value, and refuses once it is decoded. */
  private record Document(JsonText value, @Nullable Supplier<SqlError> badEscape) {}

  JsonText(
      String source,
      int start,
      int end,
      @Nullable String string,
      List<String> keys,
      List<JsonText> items) {
    this.source = source;
    this.start = start;
    this.end = end;
    this.string = string;
    this.keys = keys;
    this.items = items;
    this.document = null;
  }

  JsonText(JsonText value, @Nullable Supplier<SqlError> badEscape) {
    this.source = value.source;
    this.start = value.start;
    this.end = value.end;
    this.string = value.string;
    this.keys = value.keys;
    this.items = value.items;
    this.document = new Document(value, badEscape);
  }

  public static JsonText parse(String text) {
    return new JsonParser(text).document();
  }

  @Override
  public Kind kind() {
    return switch (source.charAt(start)) {
      case '{' -> Kind.OBJECT;
      case '[' -> Kind.ARRAY;
      case '"' -> Kind.STRING;
      case 't', 'f' -> Kind.BOOLEAN;
      case 'n' -> Kind.NULL;
      default -> Kind.NUMBER;
    };
  }

  @Override
  public List<JsonText> items() {
    return Collections.unmodifiableList(items);
  }

  @Override
  public List<String> keys() {
    return Collections.unmodifiableList(keys);
  }

  /** Of repeated keys, the last counts. */
  @Override
  public @Nullable JsonText get(String key) {
    int index = keys.lastIndexOf(key);
    return index < 0 ? null : items.get(index);
  }

  @Override
  public @Nullable JsonText get(int index) {
    int offset = index < 0 ? index + items.size() : index;
    return kind() == Kind.ARRAY && offset >= 0 && offset < items.size() ? items.get(offset) : null;
  }

  @Override
  public @Nullable String text() {
    return string != null ? string : kind() == Kind.NULL ? null : source.substring(start, end);
  }

  @Override
  public JsonText open() {
    if (document != null && document.badEscape != null) {
      throw document.badEscape.get();
    }
    return document == null ? this : document.value;
  }

  @Override
  public String toString() {
    return document != null ? source : source.substring(start, end);
  }
}
