package org.patois.syntax;

import org.apache.calcite.sql.SqlWithItem;

/** A WITH item that is written {@code AS MATERIALIZED}, so that its readers get stored rows. */
public final class MaterializedWithItem extends SqlWithItem {
  public MaterializedWithItem(SqlWithItem item) {
    super(item.getParserPosition(), item.name, item.columnList, item.query, item.recursive);
  }
}
