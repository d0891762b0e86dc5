package org.patois.flink.catalog;

import java.util.List;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.utils.EncodingUtils;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.flink.value.FlinkTypes;
import org.patois.interop.CalciteTypes;
import org.patois.typing.Dialect;

/**
 * A table or view of Flink's catalog.
 *
 * @param name its path, quoted for Flink
 * @param declared Flink's own columns, one for each of the dialect's
 */
public record FlinkTable(
    String name, List<Column> columns, List<org.apache.flink.table.catalog.Column> declared)
    implements HostTable {
  static FlinkTable of(
      String name, List<org.apache.flink.table.catalog.Column> declared, Dialect dialect) {
    CalciteTypes types = new CalciteTypes(dialect);
    return new FlinkTable(
        name,
        declared.stream()
            .map(own -> types.column(own.getName(), FlinkTypes.standard(typeOf(own))))
            .toList(),
        declared);
  }

  private static LogicalType typeOf(org.apache.flink.table.catalog.Column column) {
    return column.getDataType().getLogicalType();
  }

  public LogicalType flinkType(int column) {
    return typeOf(declared.get(column));
  }

  /** A column's name, quoted for Flink. */
  public String columnName(int column) {
    return EncodingUtils.escapeIdentifier(declared.get(column).getName());
  }
}
