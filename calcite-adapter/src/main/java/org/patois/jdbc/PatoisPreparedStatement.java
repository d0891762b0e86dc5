package org.patois.jdbc;

import com.google.common.primitives.Ints;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.BatchUpdateException;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Arguments;
import org.patois.engine.Script;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.JavaValues;
import org.patois.typing.Parameters;

/** A prepared statement. It is planned for the types of the values that it is given. */
final class PatoisPreparedStatement extends StreamParameters {
  private final Script script;
  private final JavaValues javaValues;
  private final DataType[] types;
  private final @Nullable Object[] values;
  private final BitSet given = new BitSet();
  private List<DataType> lastTypes = List.of();
  private List<Arguments> batch = new ArrayList<>();

  PatoisPreparedStatement(PatoisConnection connection, String sql) throws SQLException {
    super(connection);
    this.script = parse(sql, true);
    this.javaValues = engine.dialect().javaValues();
    this.types = new DataType[script.parameterCount()];
    this.values = new Object[types.length];
    clearParameters();
  }

  private Arguments arguments() throws SQLException {
    int missing = given.nextClearBit(0);
    if (missing < types.length && !javaValues.missingParametersAreNull()) {
      throw Errors.of(
          SqlState.INVALID_PARAMETER_VALUE, "no value specified for parameter " + (missing + 1));
    }
    boolean same = lastTypes.size() == types.length;
    for (int i = 0; same && i < types.length; i++) {
      same = lastTypes.get(i) == types[i];
    }
    lastTypes = same ? lastTypes : List.of(types);
    return new Arguments(lastTypes, values.clone());
  }

  @Override
  public boolean execute() throws SQLException {
    return run(script, arguments());
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    throw Errors.of(SqlState.WRONG_OBJECT_TYPE, "a prepared statement cannot run other text");
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    execute();
    return onlyResultSet();
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    execute();
    return onlyCount();
  }

  @Override
  public int executeUpdate() throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate());
  }

  @Override
  public void addBatch() throws SQLException {
    batch.add(arguments());
  }

  @Override
  public void clearBatch() {
    batch.clear();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    List<Arguments> items = batch;
    batch = new ArrayList<>();
    if (items.size() > 1 && script.statements().size() == 1) {
      try {
        Optional<long[]> counts =
            supervised(
                script.text(),
                () -> Optional.ofNullable(engine.executeAtOnce(script.statements().get(0), items)));
        if (counts.isPresent()) {
          return counts.get();
        }
      } catch (SQLException e) {
        throw new BatchUpdateException(
            e.getMessage(), e.getSQLState(), e.getErrorCode(), new long[0], e);
      }
    }
    return runEach(
        items,
        arguments -> {
          run(script, arguments);
          return onlyCount();
        });
  }

  @Override
  public void clearParameters() {
    Arrays.fill(types, PseudoTypes.UNKNOWN);
    Arrays.fill(values, null);
    given.clear();
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    try {
      List<Field> columns =
          script.statements().isEmpty()
              ? null
              : engine.describe(script.statements().get(0), new Parameters(List.of(types)));
      return columns == null ? null : new ColumnMetaData(columns);
    } catch (SqlError e) {
      throw Errors.of(e, script.text());
    }
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    throw Errors.unsupported("ParameterMetaData");
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    if (index < 1 || index > types.length) {
      throw Errors.of(
          SqlState.INVALID_PARAMETER_VALUE,
          "parameter " + index + " is out of range; the statement has " + types.length);
    }
    try {
      DataType type = value == null ? PseudoTypes.UNKNOWN : javaValues.typeOf(value);
      values[index - 1] = value == null ? null : javaValues.toValue(value, type, engine.session());
      types[index - 1] = type;
      given.set(index - 1);
    } catch (SqlError e) {
      throw Errors.of(e, "");
    }
  }

  /** With the type OTHER a value goes as text, and takes the type that the statement implies. */
  @Override
  public void setObject(int index, @Nullable Object value, int sqlType) throws SQLException {
    setObject(index, value);
    if (sqlType == java.sql.Types.OTHER && value instanceof String) {
      types[index - 1] = PseudoTypes.UNKNOWN;
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, int sqlType, int scale)
      throws SQLException {
    setObject(
        index,
        value instanceof BigDecimal number ? number.setScale(scale, RoundingMode.HALF_UP) : value,
        sqlType);
  }

  @Override
  public void setNull(int index, int sqlType) throws SQLException {
    setObject(index, null);
  }

  @Override
  public void setNull(int index, int sqlType, String typeName) throws SQLException {
    setObject(index, null);
  }

  @Override
  public void setDate(int index, java.sql.@Nullable Date value, Calendar calendar)
      throws SQLException {
    setObject(index, value == null ? null : inZone(value, calendar).toLocalDate());
  }

  @Override
  public void setTime(int index, @Nullable Time value, Calendar calendar) throws SQLException {
    setObject(index, value == null ? null : inZone(value, calendar).toLocalTime());
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value, Calendar calendar)
      throws SQLException {
    setObject(
        index,
        value == null
            ? null
            : inZone(value, calendar).withNano(value.getNanos()).toOffsetDateTime());
  }

  @SuppressWarnings("JavaUtilDate")
  private static ZonedDateTime inZone(java.util.Date value, Calendar calendar) {
    return Instant.ofEpochMilli(value.getTime()).atZone(calendar.getTimeZone().toZoneId());
  }

  @Override
  public void setBoolean(int index, boolean value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setByte(int index, byte value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setShort(int index, short value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setInt(int index, int value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setLong(int index, long value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setFloat(int index, float value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setDouble(int index, double value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setNString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setDate(int index, java.sql.@Nullable Date value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setTime(int index, @Nullable Time value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setArray(int index, @Nullable Array value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setBytes(int index, byte @Nullable [] value) throws SQLException {
    setObject(index, value);
  }
}
