package org.patois.postgresql.aggregate;

import org.patois.function.Library;

/** The chapter of aggregates. Those on JSON and on intervals are with their types. */
public final class AggregateFamily {
  private AggregateFamily() {}

  public static void register(Library.Builder builder) {
    builder.declare(
        GeneralAggregates.class,
        ListedExtremes.class,
        PrimitiveExtremes.class,
        BitAggregates.class,
        StringAggregates.class,
        ArrayAggregates.class,
        Sums.class,
        ExactVariance.class,
        FloatVariance.class,
        Regression.class,
        OrderedSetAggregates.class);
  }
}
