package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;

/** A WITH item with SEARCH or CYCLE, which add columns that tell how each row was reached. */
public final class TracedWithItem extends SqlWithItem {
  /** {@code SEARCH DEPTH|BREADTH FIRST BY columns SET order}. */
  public record Search(boolean depthFirst, List<String> columns, String order) {}

  /** {@code CYCLE columns SET mark TO found DEFAULT otherwise USING path}. */
  public record Cycle(
      List<String> columns, String mark, SqlNode found, SqlNode otherwise, String path) {}

  public final @Nullable Search search;
  public final @Nullable Cycle cycle;

  public TracedWithItem(SqlWithItem item, @Nullable Search search, @Nullable Cycle cycle) {
    super(item.getParserPosition(), item.name, item.columnList, item.query, item.recursive);
    this.search = search;
    this.cycle = cycle;
  }
}
