package org.patois.planner.change;

import static java.util.Objects.requireNonNull;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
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
  private final RelDataType row;

  /** Takes the table's columns also as Calcite describes them. */
  JdbcParameters(Dialect dialect, HostTable table, RelDataType row) {
    this.interop = Interop.of(dialect);
    this.table = table;
    this.columns = table.columns();
    this.row = row;
  }

  private @Nullable RelDataTypeField field(int column) {
    return row.getField(columns.get(column).name(), true, false);
  }

  Kind kind(int column) {
    RelDataTypeField field = field(column);
    return field == null ? Kind.OPAQUE : CalciteTypes.kind(field.getType());
  }

  void set(
      PreparedStatement statement, int index, @Nullable Object value, int column, Session session)
      throws SQLException {
    DataType type = columns.get(column).type();
    if (table instanceof SourceTable source) {
      source.bind(statement, index, value, type, session);
    } else if (value == null) {
      statement.setNull(
          index, requireNonNull(field(column)).getType().getSqlTypeName().getJdbcOrdinal());
    } else {
      Object neutral =
          interop instanceof Interop.Dynamic dynamic
              ? dynamic.toNeutral(value, kind(column))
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
