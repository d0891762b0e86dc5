package org.patois.jdbc;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;
import org.patois.client.ArrayObject;
import org.patois.client.JavaValues;
import org.patois.engine.Result;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.type.Field;

/** Gives the values of a result as the engine's own driver would. */
final class PatoisResultSet extends CursorResultSet {
  private final ColumnMetaData columns;
  private final Session session;
  private final JavaValues javaValues;
  private boolean wasNull;

  PatoisResultSet(PatoisStatement statement, Result result, long maxRows) {
    super(statement, new RowWindow(statement, result, maxRows));
    this.columns = new ColumnMetaData(statement.connection, result, this::sampleRow);
    this.session = statement.engine.session();
    this.javaValues = statement.connection.options.values();
  }

  /** A result that the driver itself has made. */
  static PatoisResultSet of(
      PatoisConnection connection, List<Field> columns, List<@Nullable Object[]> rows) {
    return new PatoisResultSet(
        new PatoisStatement(connection), new Result(columns, rows, rows.size()), 0);
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return columns;
  }

  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      if (columns.getColumnLabel(i).equalsIgnoreCase(label)) {
        return i;
      }
    }
    throw Errors.of(SqlState.UNDEFINED_COLUMN, "the result has no column \"" + label + "\"");
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public <T> @Nullable T getObject(int index, Class<T> wanted) throws SQLException {
    return read(index, wanted, null);
  }

  private <T> @Nullable T read(int index, Class<T> wanted, @Nullable Calendar calendar)
      throws SQLException {
    DataType type = columns.type(index);
    Object value = row()[index - 1];
    wasNull = value == null;
    try {
      T object =
          value == null
              ? null
              : javaValues.fromValue(
                  value, type, wanted, calendar == null ? null : calendar.getTimeZone(), session);
      return object instanceof ArrayObject array
          ? wanted.cast(new PatoisArray(statement.connection, array))
          : object;
    } catch (RuntimeException | VirtualMachineError e) {
      throw statement.connection.error(e, "");
    }
  }

  @Override
  public @Nullable Object getObject(int index) throws SQLException {
    return getObject(index, Object.class);
  }

  @Override
  public @Nullable Object getObject(int index, Map<String, Class<?>> types) throws SQLException {
    if (!types.isEmpty()) {
      throw Errors.unsupported("a type map");
    }
    return getObject(index);
  }

  @Override
  @Deprecated
  public @Nullable BigDecimal getBigDecimal(int index, int scale) throws SQLException {
    BigDecimal value = getBigDecimal(index);
    return value == null ? null : value.setScale(scale, RoundingMode.HALF_EVEN);
  }

  @Override
  public byte @Nullable [] getBytes(int index) throws SQLException {
    return getObject(index, byte[].class);
  }

  @Override
  public @Nullable InputStream getBinaryStream(int index) throws SQLException {
    byte[] bytes = getBytes(index);
    return bytes == null ? null : new ByteArrayInputStream(bytes);
  }

  @Override
  public @Nullable InputStream getAsciiStream(int index) throws SQLException {
    String text = getString(index);
    return text == null ? null : new ByteArrayInputStream(text.getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public @Nullable Reader getCharacterStream(int index) throws SQLException {
    String text = getString(index);
    return text == null ? null : new StringReader(text);
  }

  @Override
  public @Nullable Reader getNCharacterStream(int index) throws SQLException {
    return getCharacterStream(index);
  }

  @Override
  public boolean getBoolean(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Boolean.class), false);
  }

  @Override
  public byte getByte(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Byte.class), (byte) 0);
  }

  @Override
  public short getShort(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Short.class), (short) 0);
  }

  @Override
  public int getInt(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Integer.class), 0);
  }

  @Override
  public long getLong(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Long.class), 0L);
  }

  @Override
  public float getFloat(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Float.class), 0f);
  }

  @Override
  public double getDouble(int index) throws SQLException {
    return Objects.requireNonNullElse(getObject(index, Double.class), 0.0);
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int index) throws SQLException {
    return getObject(index, BigDecimal.class);
  }

  @Override
  public @Nullable String getString(int index) throws SQLException {
    return getObject(index, String.class);
  }

  @Override
  public @Nullable String getNString(int index) throws SQLException {
    return getObject(index, String.class);
  }

  @Override
  public java.sql.@Nullable Date getDate(int index) throws SQLException {
    return getObject(index, java.sql.Date.class);
  }

  @Override
  public java.sql.@Nullable Date getDate(int index, @Nullable Calendar calendar)
      throws SQLException {
    return read(index, java.sql.Date.class, calendar);
  }

  @Override
  public @Nullable Time getTime(int index) throws SQLException {
    return getObject(index, Time.class);
  }

  @Override
  public @Nullable Time getTime(int index, @Nullable Calendar calendar) throws SQLException {
    return read(index, Time.class, calendar);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int index) throws SQLException {
    return getObject(index, Timestamp.class);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int index, @Nullable Calendar calendar)
      throws SQLException {
    return read(index, Timestamp.class, calendar);
  }

  @Override
  public @Nullable Array getArray(int index) throws SQLException {
    return getObject(index, Array.class);
  }

  @Override
  public @Nullable Blob getBlob(int index) throws SQLException {
    byte[] bytes = getBytes(index);
    return bytes == null ? null : new SerialBlob(bytes);
  }

  @Override
  public @Nullable Clob getClob(int index) throws SQLException {
    String text = getString(index);
    return text == null ? null : new SerialClob(text.toCharArray());
  }
}
