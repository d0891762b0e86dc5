package org.patois.cockroachdb.container;

import org.patois.function.Library;
import org.patois.postgresql.aggregate.Extremes;
import org.patois.postgresql.aggregate.GeneralAggregates;
import org.patois.postgresql.json.JsonbSearch;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The type JSONB, which holds PostgreSQL's values, and the functions of containers. */
public final class CockroachContainers {
  public static final DataType JSONB =
      DataType.of("jsonb", "jsonb", Category.OTHER, new JsonbCodec());

  private CockroachContainers() {}

  public static void register(Library.Builder builder) {
    builder.type(JSONB, "json");
    builder.declare(
        GeneralAggregates.CountRows.class,
        GeneralAggregates.CountValues.class,
        GeneralAggregates.Truths.class,
        Extremes.class,
        JsonbSearch.class);
    builder.declare(ArrayFunctions.class, JsonReading.class, JsonWriting.class, Collecting.class);
  }
}
