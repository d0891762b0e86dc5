package org.patois.storage;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.rules.Statistics;

/** The statistics of one version of a table. Asking for them is no read of its rows. */
public final class TableStatistics implements Statistics.Contents {
  private final TableData table;

  private TableStatistics(TableData table) {
    this.table = table;
  }

  public static Statistics of(Snapshot snapshot) {
    return definition -> {
      TableData table = snapshot.find(definition.identity());
      return table == null ? null : new TableStatistics(table);
    };
  }

  @Override
  public long rows() {
    return table.rows().count();
  }

  @Override
  public double distinct(List<Integer> columns) {
    return table.summary().distinct(columns, table);
  }

  @Override
  public List<@Nullable Object[]> sample() {
    return table.summary().sample();
  }
}
