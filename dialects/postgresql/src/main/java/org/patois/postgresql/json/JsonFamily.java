package org.patois.postgresql.json;

import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The JSON types and their chapter. */
public final class JsonFamily {
  public static final DataType JSON =
      DataType.of(
          "json", "json", Category.OTHER, new JsonCodec<>(JsonText.class, JsonText::parse, null));
  public static final DataType JSONB =
      DataType.of(
          "jsonb",
          "jsonb",
          Category.OTHER,
          new JsonCodec<>(Jsonb.class, Jsonb::parse, Ordering.NATURAL));

  private JsonFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(JSON).type(JSONB);
    builder.declareBeside(
        JsonFamily.class,
        "JsonCasts",
        "JsonAccess",
        "JsonExpansion",
        "JsonbSearch",
        "JsonbChanges",
        "JsonConstruction",
        "JsonAggregates",
        "JsonRecords");
  }
}
