package org.patois.jdbc;

import com.google.common.primitives.Ints;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.client.ArrayObject;
import org.patois.client.JavaValues;
import org.patois.client.TypeFacts;
import org.patois.engine.Arguments;
import org.patois.engine.Result;
import org.patois.engine.Script;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Parameters;

/** A prepared statement. It is planned for the types of the values that it is given. */
final class PatoisPreparedStatement extends StreamParameters {
  private final Script script;
  private final boolean wantsKeys;
  private final JavaValues javaValues;
  private final DataType[] types;
  private final @Nullable Object[] values;
  private final BitSet given = new BitSet();
  private List<DataType> lastTypes = List.of();
  private List<Arguments> batch = new ArrayList<>();

  PatoisPreparedStatement(PatoisConnection connection, String sql, @Nullable String keyColumns)
      throws SQLException {
    super(connection);
    this.script = parse(sql, true, keyColumns);
    this.wantsKeys = keyColumns != null;
    this.javaValues = connection.options.values();
    this.types = new DataType[script.parameterCount()];
    this.values = new Object[types.length];
    clearParameters();
  }

  private Arguments arguments() throws SQLException {
    checkOpen();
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
    Arguments arguments = arguments();
    return supervised(() -> run(script, arguments, wantsKeys));
  }

  @Override
  boolean executeText(String sql, @Nullable String keyColumns) throws SQLException {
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
  public void addBatch(String sql) throws SQLException {
    executeText(sql, null);
  }

  @Override
  public void clearBatch() {
    batch.clear();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    List<Arguments> items = batch;
    batch = new ArrayList<>();
    return supervised(
        () -> {
          long[] counts =
              items.size() > 1 && script.statements().size() == 1 ? runAtOnce(items) : null;
          return counts != null
              ? counts
              : runEach(items, arguments -> run(script, arguments, wantsKeys));
        });
  }

  /** Null, with nothing done, if the items must run one by one. */
  private long @Nullable [] runAtOnce(List<Arguments> items) throws SQLException {
    connection.beforeStatement();
    try {
      return engine.executeAtOnce(script.statements().get(0), items);
    } catch (SqlError e) {
      if (hasAtomicBatches()
          || e.is(SqlState.QUERY_CANCELED)
          || e.is(SqlState.LOCK_NOT_AVAILABLE)) {
        throw batchFailure(connection.error(e, script.text()), new long[0], items.size());
      }
      // The items before the one that failed are to be kept.
      return null;
    }
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Arrays.fill(types, PseudoTypes.UNKNOWN);
    Arrays.fill(values, null);
    given.clear();
  }

  private Result describe(Parameters parameters) throws SQLException {
    checkOpen();
    try {
      return script.statements().isEmpty()
          ? Result.counted(0)
          : engine.describe(script.statements().get(0), parameters);
    } catch (SqlError e) {
      throw connection.error(e, script.text());
    }
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    Result result = describe(new Parameters(List.of(types)));
    return result.columns() == null ? null : new ColumnMetaData(connection, result, () -> null);
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    Parameters parameters = new Parameters(List.of(types));
    describe(parameters);
    List<TypeFacts> facts = new ArrayList<>();
    for (int i = 0; i < types.length; i++) {
      DataType type =
          parameters.type(i) == PseudoTypes.UNKNOWN
              ? engine.dialect().library().type("text")
              : parameters.type(i);
      facts.add(connection.client.describe(type, null, values[i]));
    }
    return new ParameterTypes(facts);
  }

  private void bind(int index, DataType type, @Nullable Object value) throws SQLException {
    checkOpen();
    if (index < 1 || index > types.length) {
      throw Errors.of(
          SqlState.INVALID_PARAMETER_VALUE,
          "parameter " + index + " is out of range; the statement has " + types.length);
    }
    values[index - 1] = value;
    types[index - 1] = type;
    given.set(index - 1);
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    if (value == null) {
      setNull(index, Types.OTHER);
      return;
    }
    try {
      JavaValues.TypedText typed = javaValues.typedText(value);
      if (typed != null) {
        String text = typed.text();
        bind(index, typeNamed(typed.typeName()), text == null ? null : new Arguments.Unread(text));
      } else {
        DataType type = javaValues.typeOf(value);
        bind(index, type, javaValues.toValue(value, type, engine.session()));
      }
    } catch (RuntimeException e) {
      throw connection.error(e, "");
    }
  }

  private DataType typeNamed(String name) {
    try {
      return engine.type(name).base();
    } catch (SqlError e) {
      throw SqlState.RESTRICTED_DATA_TYPE.error("unknown type %s", name);
    }
  }

  /** A NULL keeps the type of its setter. */
  private void set(int index, @Nullable Object value, int sqlType) throws SQLException {
    if (value == null) {
      setNull(index, sqlType);
    } else {
      setObject(index, value);
    }
  }

  /** With the type OTHER a value goes as text, and takes the type that the statement implies. */
  @Override
  public void setObject(int index, @Nullable Object value, int sqlType) throws SQLException {
    try {
      set(index, value == null ? null : javaValues.withTargetType(value, sqlType), sqlType);
    } catch (SqlError e) {
      throw connection.error(e, "");
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, int sqlType, int scale)
      throws SQLException {
    try {
      Object typed = value == null ? null : javaValues.withTargetType(value, sqlType);
      set(
          index,
          typed instanceof BigDecimal number && scale >= 0
              ? javaValues.withScale(number, scale)
              : typed,
          sqlType);
    } catch (SqlError e) {
      throw connection.error(e, "");
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    setObject(index, value, type.getVendorTypeNumber());
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    setObject(index, value, type.getVendorTypeNumber(), scale);
  }

  @Override
  public void setNull(int index, int sqlType) throws SQLException {
    bind(index, javaValues.typeOfNull(sqlType), null);
  }

  @Override
  public void setNull(int index, int sqlType, @Nullable String typeName) throws SQLException {
    if (typeName == null || javaValues.missingParametersAreNull()) {
      setNull(index, sqlType);
      return;
    }
    try {
      bind(index, engine.type(typeName).base(), null);
    } catch (SqlError e) {
      throw connection.error(e, "");
    }
  }

  private @Nullable Object inZone(java.util.@Nullable Date value, @Nullable Calendar calendar) {
    return value == null || calendar == null
        ? value
        : javaValues.inZone(value, calendar.getTimeZone());
  }

  @Override
  public void setDate(int index, java.sql.@Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    set(index, inZone(value, calendar), Types.DATE);
  }

  @Override
  public void setTime(int index, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(index, inZone(value, calendar));
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(index, inZone(value, calendar));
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
    set(index, value, Types.NUMERIC);
  }

  @Override
  public void setString(int index, @Nullable String value) throws SQLException {
    set(index, value, Types.VARCHAR);
  }

  @Override
  public void setNString(int index, @Nullable String value) throws SQLException {
    set(index, value, Types.VARCHAR);
  }

  @Override
  public void setDate(int index, java.sql.@Nullable Date value) throws SQLException {
    set(index, value, Types.DATE);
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
    setObject(
        index,
        value == null || value instanceof ArrayObject
            ? value
            : connection.createArrayOf(value.getBaseTypeName(), (Object[]) value.getArray()));
  }

  @Override
  public void setBytes(int index, byte @Nullable [] value) throws SQLException {
    set(index, value, Types.BINARY);
  }
}
