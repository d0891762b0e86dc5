package org.patois.postgresql.aggregate;

import org.patois.function.Library;

/** The chapter of aggregates. Those on JSON and on intervals are with their types. */
public final class AggregateFamily {
  private AggregateFamily() {}

  public static void register(Library.Builder builder) {
    builder.declareBeside(
        AggregateFamily.class,
        "GeneralAggregates",
        "ListedExtremes",
        "PrimitiveExtremes",
        "BitAggregates",
        "StringAggregates",
        "ArrayAggregates",
        "Sums",
        "ExactVariance",
        "FloatVariance",
        "Regression",
        "OrderedSetAggregates");
  }
}
