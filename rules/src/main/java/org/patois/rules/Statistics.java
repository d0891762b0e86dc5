package org.patois.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;

/** What is known of the rows of stored tables. It may be somewhat out of date. */
public interface Statistics {
  /** For tables that a plan cannot see. */
  Statistics NONE = table -> null;

  /** Null if nothing is known of the table. */
  @Nullable Contents of(TableDefinition table);

  /** The rows of one table. Only their count is sure to be cheap at the first call. */
  interface Contents {
    long rows();

    /** How many combinations of values some columns have, NULL being one value. */
    double distinct(List<Integer> columns);

    /** Rows from all over the table, or all of a small one. They also tell NULLs and ranges. */
    List<@Nullable Object[]> sample();
  }
}
