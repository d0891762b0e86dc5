package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.JDBCType;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.Calendar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.patois.testdata.Sql;

/** Every setter with every kind of object, beside the real drivers. */
class SettersTest {
  private static final long SUMMER_NIGHT = 1_719_796_272_345L;
  private static final List<JDBCType> TARGETS =
      List.of(
          JDBCType.BOOLEAN,
          JDBCType.SMALLINT,
          JDBCType.INTEGER,
          JDBCType.BIGINT,
          JDBCType.REAL,
          JDBCType.DOUBLE,
          JDBCType.NUMERIC,
          JDBCType.CHAR,
          JDBCType.VARCHAR,
          JDBCType.OTHER);

  private interface Setter {
    void set(PreparedStatement statement) throws SQLException;
  }

  private static Timestamp exact() {
    Timestamp time = new Timestamp(SUMMER_NIGHT);
    time.setNanos(345_678_900);
    return time;
  }

  private static Map<String, Setter> scalars() {
    Map<String, Setter> setters = new LinkedHashMap<>();
    for (Object object :
        List.of(
            true,
            (short) 1,
            70_000,
            5_000_000_000L,
            0.1f,
            2.5,
            Double.NaN,
            new BigDecimal("1.50"),
            new BigDecimal("1E+3"),
            BigInteger.TEN,
            "12",
            "x",
            '1',
            UUID.fromString("123e4567-e89b-12d3-a456-426614174000"))) {
      String name = object.getClass().getSimpleName() + " " + object;
      setters.put(name, s -> s.setObject(1, object));
      TARGETS.forEach(
          type ->
              setters.put(
                  name + " as " + type, s -> s.setObject(1, object, type.getVendorTypeNumber())));
    }
    for (JDBCType type :
        List.of(
            JDBCType.BOOLEAN,
            JDBCType.TINYINT,
            JDBCType.INTEGER,
            JDBCType.BIGINT,
            JDBCType.REAL,
            JDBCType.FLOAT,
            JDBCType.DECIMAL,
            JDBCType.VARCHAR,
            JDBCType.VARBINARY,
            JDBCType.DATE)) {
      setters.put("null " + type, s -> s.setNull(1, type.getVendorTypeNumber()));
    }
    setters.put("null uuid", s -> s.setNull(1, Types.OTHER, "uuid"));
    setters.put("null String", s -> s.setString(1, null));
    setters.put("null BigDecimal", s -> s.setBigDecimal(1, null));
    setters.put("scale", s -> s.setObject(1, new BigDecimal("1.255"), Types.NUMERIC, 2));
    setters.put("setByte", s -> s.setByte(1, (byte) 1));
    setters.put("setFloat", s -> s.setFloat(1, 0.1f));
    setters.put("setBytes", s -> s.setBytes(1, new byte[] {65, 66}));
    setters.put(
        "binary stream",
        s -> s.setBinaryStream(1, new ByteArrayInputStream(new byte[] {65, 66, 67}), 2));
    setters.put("character stream", s -> s.setCharacterStream(1, new StringReader("héllo"), 3));
    setters.put("zero character", s -> s.setString(1, "a\0b"));
    setters.put("unset", s -> {});
    setters.put("out of range", s -> s.setInt(3, 1));
    return setters;
  }

  private static Map<String, Setter> times() {
    Map<String, Setter> setters = new LinkedHashMap<>();
    Calendar kolkata = Calendar.getInstance(TimeZone.getTimeZone("Asia/Kolkata"));
    for (Object time :
        List.of(
            LocalDate.of(2024, 2, 29),
            LocalDate.of(-43, 3, 15),
            LocalDate.MAX,
            LocalTime.of(10, 11, 12, 345_678_900),
            LocalTime.MAX,
            OffsetTime.parse("10:11+05:30"),
            LocalDateTime.parse("2024-02-29T10:11"),
            LocalDateTime.MIN,
            OffsetDateTime.parse("2024-02-29T01:11:12.5+09:00"),
            new java.sql.Date(SUMMER_NIGHT),
            new Time(SUMMER_NIGHT),
            exact(),
            new Timestamp(-1),
            new Timestamp(-63_517_978_800_000L))) {
      setters.put(time.getClass().getSimpleName() + " " + time, s -> s.setObject(1, time));
    }
    setters.put("Date in Kolkata", s -> s.setDate(1, new java.sql.Date(SUMMER_NIGHT), kolkata));
    setters.put("Time in Kolkata", s -> s.setTime(1, new Time(SUMMER_NIGHT), kolkata));
    setters.put("Timestamp in Kolkata", s -> s.setTimestamp(1, exact(), kolkata));
    setters.put("null Timestamp", s -> s.setTimestamp(1, null));
    setters.put("Timestamp as DATE", s -> s.setObject(1, exact(), Types.DATE));
    setters.put(
        "java.util.Date as TIMESTAMP",
        s -> s.setObject(1, new java.util.Date(SUMMER_NIGHT), Types.TIMESTAMP));
    return setters;
  }

  private static Map<String, Setter> arrays() {
    Map<String, Setter> setters = new LinkedHashMap<>();
    for (Object array :
        List.of(
            new int[] {1, 2},
            new Integer[] {1, null},
            new long[][] {{1, 2}, {3, 4}},
            new short[0],
            new double[] {0.5},
            new boolean[] {true},
            new String[] {"a,\"b", null, "NULL"},
            new byte[][] {{1}},
            new UUID[] {new UUID(1, 2)},
            new StringBuilder())) {
      setters.put(array.getClass().getSimpleName(), s -> s.setObject(1, array));
    }
    Map.of(
            "integer",
            new Object[] {1, null},
            "int8",
            new Integer[][] {{1}, {2}},
            "text",
            new Object[] {"a b", 1},
            "numeric",
            new BigDecimal[] {BigDecimal.ONE},
            "date",
            new Object[] {LocalDate.EPOCH},
            "uuid",
            new UUID[] {new UUID(1, 2)},
            "jsonb",
            new String[] {"{\"a\":1}"},
            "mood",
            new String[] {"glad"})
        .forEach(
            (type, elements) ->
                setters.put(
                    "array of " + type,
                    s -> s.setArray(1, s.getConnection().createArrayOf(type, elements))));
    return setters;
  }

  private static void bind(
      Connection connection, String sql, Map<String, Setter> setters, Observations seen) {
    setters.forEach(
        (name, setter) ->
            seen.note(
                name + " in " + sql,
                () -> {
                  try (PreparedStatement statement = connection.prepareStatement(sql)) {
                    setter.set(statement);
                    return Sql.rows(statement.executeQuery());
                  }
                }));
  }

  @Test
  void postgresql() throws Exception {
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          Sql.execute(connection, "CREATE TYPE mood AS ENUM ('glad')");
          String typed = "SELECT v::text, pg_typeof(v) FROM (SELECT ? AS v) t";
          bind(connection, typed, scalars(), seen);
          bind(connection, typed, arrays(), seen);
          for (String type : List.of("date", "time", "timetz", "timestamp", "timestamptz")) {
            bind(connection, "SELECT ?::" + type + "::text", times(), seen);
          }
          for (String sql :
              List.of(
                  "SELECT 1 + ?, ?::date, ? || 'x', ? = ANY (?::int8[])",
                  "SELECT ?",
                  "SELECT 1 LIMIT ?",
                  "SELECT ?::numeric(5, 2), ? AND true")) {
            ParameterMetaData parameters = connection.prepareStatement(sql).getParameterMetaData();
            for (int i = 1; i <= parameters.getParameterCount() + 1; i++) {
              int index = i;
              for (String property :
                  List.of(
                      "getParameterType",
                      "getParameterTypeName",
                      "getParameterClassName",
                      "getParameterMode",
                      "getPrecision",
                      "isSigned",
                      "isNullable")) {
                seen.note(
                    sql + " " + i + " " + property,
                    () -> GettersTest.call(parameters, ParameterMetaData.class, property, index));
              }
            }
          }
        },
        // The driver wraps a number that does not fit, or sends it for the server to refuse.
        (situation, theirs) ->
            situation.matches(
                "(Integer|Long|Double NaN).* as (SMALLINT|INTEGER|BIGINT|NUMERIC) .*"));
  }

  @Test
  void sqlite() throws Exception {
    Observations.assertSameAsDriver(
        "sqlite",
        (connection, seen) -> {
          bind(connection, "SELECT hex(?1), typeof(?1)", scalars(), seen);
          bind(connection, "SELECT ?1, typeof(?1)", times(), seen);
          seen.note(
              "count",
              () ->
                  connection
                      .prepareStatement("SELECT ?3, :a, :a")
                      .getParameterMetaData()
                      .getParameterCount());
        });
  }

  @Test
  void cockroachdbTakesAndGivesTheSameClasses() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:cockroachdb")) {
      Sql.execute(
          connection,
          "CREATE TABLE t (a INT, b DECIMAL, c DATE, d TIME, e TIMESTAMP, f TIMESTAMPTZ, g UUID, h INT[], i BYTES)");
      List<Object> modern =
          List.of(
              7L,
              new BigDecimal("1.50"),
              LocalDate.of(2024, 2, 29),
              LocalTime.NOON,
              LocalDateTime.parse("2024-02-29T10:11:12.5"),
              OffsetDateTime.parse("2024-02-29T10:11Z"),
              new UUID(1, 2),
              new Long[] {1L, null},
              new byte[] {1});
      List<Object> legacy =
          List.of(
              7,
              1.5,
              java.sql.Date.valueOf("2024-02-29"),
              Time.valueOf("12:00:00"),
              Timestamp.valueOf("2024-02-29 10:11:12.5"),
              new Timestamp(SUMMER_NIGHT),
              new UUID(3, 4),
              new int[] {1},
              new byte[0]);
      for (List<Object> row : List.of(modern, legacy)) {
        PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO t VALUES (?, ?::DECIMAL, ?, ?, ?, ?, ?, ?, ?) RETURNING *");
        for (int i = 0; i < row.size(); i++) {
          insert.setObject(i + 1, row.get(i));
        }
        ResultSet stored = insert.executeQuery();
        stored.next();
        for (int i = 0; i < row.size(); i++) {
          assertTrue(
              Objects.deepEquals(row.get(i), stored.getObject(i + 1, row.get(i).getClass())),
              stored.getString(i + 1));
        }
      }
    }
  }
}
