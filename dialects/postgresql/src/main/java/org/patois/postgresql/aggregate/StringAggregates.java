package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.function.SqlAggregate;
import org.patois.postgresql.binary.ByteaFunctions;

/** string_agg. Each value but the first comes after its own row's delimiter. */
public final class StringAggregates {
  private StringAggregates() {}

  /** For text. */
  @SqlAggregate(
      value = "string_agg(value text, delimiter text) -> text",
      help = "Joins the values that are not NULL, with a delimiter.",
      strict = false)
  public static final class OfText {
    private final Concatenation joined = new Concatenation();

    public void add(@Nullable String value, @Nullable String delimiter) {
      if (value != null) {
        joined.add(delimiter == null ? "" : delimiter, value);
      }
    }

    public void merge(OfText later) {
      joined.merge(later.joined);
    }

    public @Nullable String result() {
      return joined.isEmpty() ? null : joined.text();
    }
  }

  /** For binary strings. */
  @SqlAggregate(
      value = "string_agg(value bytea, delimiter bytea) -> bytea",
      help = "Joins the values that are not NULL, with a delimiter.",
      strict = false)
  public static final class OfBytes {
    private final OfText characters = new OfText();

    public void add(byte @Nullable [] value, byte @Nullable [] delimiter) {
      if (value != null) {
        characters.add(
            ByteaFunctions.asCharacters(value),
            delimiter == null ? null : ByteaFunctions.asCharacters(delimiter));
      }
    }

    public void merge(OfBytes later) {
      characters.merge(later.characters);
    }

    public byte @Nullable [] result() {
      String joined = characters.result();
      return joined == null ? null : ByteaFunctions.fromCharacters(joined);
    }
  }
}
