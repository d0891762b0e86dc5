package org.patois.jdbc;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.List;
import org.patois.error.SqlState;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Field;

/** The columns of a result. */
final class ColumnMetaData extends JdbcWrapper implements ResultSetMetaData {
  private final List<Field> columns;

  ColumnMetaData(List<Field> columns) {
    this.columns = columns;
  }

  private Field column(int index) throws SQLException {
    if (index < 1 || index > columns.size()) {
      throw Errors.of(
          SqlState.INVALID_PARAMETER_VALUE,
          "column " + index + " is out of range; the result has " + columns.size());
    }
    return columns.get(index - 1);
  }

  DataType type(int index) throws SQLException {
    return column(index).type();
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public String getColumnLabel(int index) throws SQLException {
    return column(index).name();
  }

  @Override
  public String getColumnName(int index) throws SQLException {
    return getColumnLabel(index);
  }

  @Override
  public int getColumnType(int index) throws SQLException {
    return type(index).codec().jdbcType();
  }

  @Override
  public String getColumnTypeName(int index) throws SQLException {
    return type(index).name();
  }

  @Override
  public String getColumnClassName(int index) throws SQLException {
    Class<?> kind =
        switch (getColumnType(index)) {
          case java.sql.Types.SMALLINT -> Integer.class;
          case java.sql.Types.NUMERIC -> BigDecimal.class;
          case java.sql.Types.DATE -> java.sql.Date.class;
          case java.sql.Types.TIME -> Time.class;
          case java.sql.Types.TIMESTAMP -> Timestamp.class;
          case java.sql.Types.ARRAY -> Array.class;
          default -> type(index).valueClass();
        };
    return (kind.getName().startsWith("org.patois") ? String.class : kind).getName();
  }

  @Override
  public int getPrecision(int index) throws SQLException {
    return modifier(index, 0);
  }

  @Override
  public int getScale(int index) throws SQLException {
    return modifier(index, 1);
  }

  private int modifier(int index, int position) throws SQLException {
    List<Integer> modifiers = type(index).modifiers();
    return position < modifiers.size() ? modifiers.get(position) : 0;
  }

  @Override
  public int getColumnDisplaySize(int index) throws SQLException {
    return type(index).category() == Category.STRING && getPrecision(index) > 0
        ? getPrecision(index)
        : Integer.MAX_VALUE;
  }

  @Override
  public boolean isSigned(int index) throws SQLException {
    return type(index).category() == Category.NUMERIC;
  }

  @Override
  public boolean isCaseSensitive(int index) throws SQLException {
    return type(index).codec().isCollatable();
  }

  @Override
  public int isNullable(int index) {
    return columnNullableUnknown;
  }

  @Override
  public boolean isAutoIncrement(int index) {
    return false;
  }

  @Override
  public boolean isSearchable(int index) {
    return true;
  }

  @Override
  public boolean isCurrency(int index) {
    return false;
  }

  @Override
  public boolean isReadOnly(int index) {
    return true;
  }

  @Override
  public boolean isWritable(int index) {
    return false;
  }

  @Override
  public boolean isDefinitelyWritable(int index) {
    return false;
  }

  @Override
  public String getSchemaName(int index) {
    return "";
  }

  @Override
  public String getTableName(int index) {
    return "";
  }

  @Override
  public String getCatalogName(int index) {
    return "";
  }
}
