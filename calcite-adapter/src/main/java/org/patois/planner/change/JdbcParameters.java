package org.patois.planner.change;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
import org.patois.host.CalciteTable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.SourceTable;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Gives a database the dialect's values for the columns of one of its tables. */
final class JdbcParameters {
  private final Interop interop;
  private final HostTable table;
  private final List<Column> columns;

  JdbcParameters(Dialect dialect, HostTable table) {
    this.interop = Interop.of(dialect);
    this.table = table;
    this.columns = table.columns();
  }

  private RelDataType declared(int column) {
    return ((CalciteTable) table).rowType.getFieldList().get(column).getType();
  }

  /**
   * Whether the database is sure to have an equality for a column. A dynamic dialect takes any type
   * for text.
   */
  boolean isComparable(int column) {
    Kind kind =
        table instanceof SourceTable source
            ? source.column(column).kind()
            : CalciteTypes.kind(declared(column));
    return switch (kind) {
      case BOOLEAN, INTEGER, DECIMAL -> true;
      case TEXT -> !(table instanceof SourceTable && interop instanceof Interop.Dynamic);
      case DYNAMIC -> table instanceof SourceTable;
      default -> false;
    };
  }

  void set(
      PreparedStatement statement,
      int index,
      @Nullable Object value,
      DataType type,
      int column,
      Session session)
      throws SQLException {

    if (table instanceof SourceTable source) {
      source.bind(statement, index, value, type, session);
    } else if (value == null) {
      statement.setNull(index, declared(column).getSqlTypeName().getJdbcOrdinal());
    } else {
      Object neutral =
          interop instanceof Interop.Dynamic dynamic
              ? dynamic.toNeutral(value, CalciteTypes.kind(declared(column)))
              : interop.toNeutral(value, type);
      if (neutral == null) {
        throw SqlError.unsupported(
            "storing "
                + type.format(value, session)
                + " in the column "
                + columns.get(column).name());
      }
      statement.setObject(
          index, neutral instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : neutral);
    }
  }
}
