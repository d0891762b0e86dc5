package org.patois.jdbc;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.client.Origin;
import org.patois.client.TypeFacts;
import org.patois.engine.Result;
import org.patois.error.SqlState;
import org.patois.type.DataType;
import org.patois.type.Field;

/** The columns of a result. */
final class ColumnMetaData extends JdbcWrapper implements ResultSetMetaData {
  private final Client client;
  private final List<Field> columns;
  private final @Nullable RelNode plan;
  private final Supplier<@Nullable Object @Nullable []> sampleRow;

  ColumnMetaData(
      PatoisConnection connection,
      Result result,
      Supplier<@Nullable Object @Nullable []> sampleRow) {
    this.client = connection.client;
    this.columns = requireNonNull(result.columns());
    this.plan = result.plan();
    this.sampleRow = sampleRow;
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

  private @Nullable Origin origin(int index) throws SQLException {
    column(index);
    return plan == null ? null : Origin.of(plan, index - 1);
  }

  private TypeFacts facts(int index) throws SQLException {
    @Nullable Object[] row = sampleRow.get();
    return client.describe(type(index), origin(index), row == null ? null : row[index - 1]);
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
    return facts(index).jdbcType();
  }

  @Override
  public String getColumnTypeName(int index) throws SQLException {
    return facts(index).name();
  }

  @Override
  public String getColumnClassName(int index) throws SQLException {
    return facts(index).javaClass().getName();
  }

  @Override
  public int getPrecision(int index) throws SQLException {
    return facts(index).precision();
  }

  @Override
  public int getScale(int index) throws SQLException {
    return facts(index).scale();
  }

  @Override
  public int getColumnDisplaySize(int index) throws SQLException {
    return facts(index).displaySize();
  }

  @Override
  public boolean isSigned(int index) throws SQLException {
    return facts(index).signed();
  }

  @Override
  public boolean isCaseSensitive(int index) throws SQLException {
    return facts(index).caseSensitive();
  }

  @Override
  public int isNullable(int index) throws SQLException {
    return client.nullability(origin(index));
  }

  @Override
  public boolean isAutoIncrement(int index) throws SQLException {
    Origin origin = origin(index);
    return origin != null && client.isAutoIncrement(origin);
  }

  @Override
  public String getTableName(int index) throws SQLException {
    Origin origin = origin(index);
    return origin == null ? "" : origin.table().name();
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
  public String getCatalogName(int index) {
    return "";
  }
}
