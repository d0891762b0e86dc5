package org.patois.testdata.jdbc;

import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.patois.testdata.Sql;

/** Every getter on every type, beside the real drivers. */
class GettersTest {
  private static final List<String> POSTGRESQL =
      List.of(
          "true",
          "false",
          "1::int2",
          "300::int2",
          "0",
          "70000",
          "-5000000000",
          "1::int8",
          "1.5::float4",
          "0.1::float4",
          "1::float8",
          "-2.75::float8",
          "1e300::float8",
          "'NaN'::float8",
          "'-Infinity'::float4",
          "12.50::numeric(6,2)",
          "1::numeric",
          "1e30",
          "'NaN'::numeric",
          "'Infinity'::numeric",
          "'abc'::text",
          "' 12 '::text",
          "'1.9'::varchar(5)",
          "'Yes'::varchar",
          "'off'::char(5)",
          "'é'::name",
          "''::text",
          "'2024-02-29'::text",
          "'2024-02-29 10:11:12.5'::text",
          "'10:11:12'::text",
          "'\\x00ff41'::bytea",
          "B'1'",
          "B'101'",
          "B'1'::varbit",
          "B'10'::varbit(4)",
          "'123e4567-e89b-12d3-a456-426614174000'::uuid",
          "'{\"a\":  1}'::json",
          "'12'::jsonb",
          "date '2024-02-29'",
          "date '1500-03-01'",
          "date '0044-03-15 BC'",
          "date 'infinity'",
          "time '10:11:12.345678'",
          "time '24:00'",
          "'10:11:12.345'::time(2)",
          "timetz '10:11:12.5+05:30'",
          "timestamp '2024-07-01 23:11:12.345678'",
          "'1960-01-01 00:00:00.5'::timestamp(3)",
          "timestamp '-infinity'",
          "timestamptz '2024-07-01 01:11:12.345678+00'",
          "timestamptz 'infinity'",
          "interval '1 year 2 days 03:00'",
          "ROW(1, 'a b')",
          "'glad'::mood",
          "ARRAY[1, NULL]",
          "ARRAY[[1, 2], [3, 4]]::int8[]",
          "'{}'::text[]",
          "ARRAY[1]::int2[]",
          "'[0:1]={a,b}'::varchar(3)[]",
          "ARRAY[1.50]",
          "ARRAY[true]",
          "ARRAY[0.5::float4]",
          "ARRAY[0.5::float8]",
          "ARRAY[date '2024-02-29']",
          "ARRAY[time '10:00']",
          "ARRAY[timestamptz '2024-02-29 10:00+00']",
          "ARRAY['\\x01'::bytea]",
          "ARRAY['123e4567-e89b-12d3-a456-426614174000'::uuid]",
          "ARRAY['1'::jsonb]",
          "ARRAY['glad'::mood]",
          "NULL::int4",
          "NULL::timestamp",
          "NULL::int4[]");

  private static final List<String> SQLITE =
      List.of(
          "1",
          "0",
          "300",
          "-5000000000",
          "0.5",
          "-2.75",
          "1e300",
          "1e999",
          "'abc'",
          "' 12 '",
          "'1.9x'",
          "''",
          "'é'",
          "x'3132'",
          "x''",
          "NULL",
          "1 < 2",
          "1709201472345",
          "2460370.25",
          "'2024-02-29 10:11:12.345'",
          "'2024-02-29 10:11:12'",
          "'2024-02-29'",
          "'10:11:12'",
          "'2024-02-29T10:11:12'",
          "'123e4567-e89b-12d3-a456-426614174000'",
          "json('[1]')");

  private static final List<Class<?>> CLASSES =
      List.of(
          String.class,
          Boolean.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigDecimal.class,
          BigInteger.class,
          byte[].class,
          java.sql.Date.class,
          Time.class,
          Timestamp.class,
          java.util.Date.class,
          Calendar.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetTime.class,
          OffsetDateTime.class,
          UUID.class,
          java.sql.Array.class);

  private static final List<String> GETTERS =
      List.of(
          "Object",
          "String",
          "Boolean",
          "Byte",
          "Short",
          "Int",
          "Long",
          "Float",
          "Double",
          "BigDecimal",
          "Bytes",
          "Date",
          "Time",
          "Timestamp",
          "BinaryStream",
          "CharacterStream");

  private static final List<String> PROPERTIES =
      List.of(
          "getColumnLabel",
          "getColumnType",
          "getColumnTypeName",
          "getColumnClassName",
          "getPrecision",
          "getScale",
          "getColumnDisplaySize",
          "isSigned",
          "isCaseSensitive",
          "isNullable",
          "isAutoIncrement",
          "getTableName");

  static Object call(Object target, Class<?> kind, String method, int index) throws Exception {
    try {
      return kind.getMethod(method, int.class).invoke(target, index);
    } catch (InvocationTargetException e) {
      throw (Exception) e.getCause();
    }
  }

  private static Calendar tokyo() {
    return Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
  }

  private static void read(Connection connection, List<String> values, Observations seen)
      throws SQLException {
    for (String value : values) {
      try (Statement statement = connection.createStatement()) {
        // A fresh result each time, since reading converts a value in SQLite.
        Callable<ResultSet> row =
            () -> {
              ResultSet rows = statement.executeQuery("SELECT " + value);
              rows.next();
              return rows;
            };
        for (String getter : GETTERS) {
          seen.note(
              value + " get" + getter, () -> call(row.call(), ResultSet.class, "get" + getter, 1));
        }
        for (Class<?> kind : CLASSES) {
          seen.note(value + " as " + kind.getTypeName(), () -> row.call().getObject(1, kind));
        }
        seen.note(value + " getDate in Tokyo", () -> row.call().getDate(1, tokyo()));
        seen.note(value + " getTime in Tokyo", () -> row.call().getTime(1, tokyo()));
        seen.note(value + " getTimestamp in Tokyo", () -> row.call().getTimestamp(1, tokyo()));
        for (String property : PROPERTIES) {
          seen.note(
              value + " " + property,
              () -> call(row.call().getMetaData(), ResultSetMetaData.class, property, 1));
        }
      }
    }
  }

  private static void describeColumns(Connection connection, String query, Observations seen)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      ResultSet rows = statement.executeQuery(query);
      rows.next();
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        int index = i;
        for (String property : PROPERTIES) {
          seen.note(
              query + " " + i + " " + property,
              () -> call(rows.getMetaData(), ResultSetMetaData.class, property, index));
        }
      }
    }
  }

  @Test
  void postgresql() throws Exception {
    Observations.assertSameAsDriver(
        "postgresql",
        (connection, seen) -> {
          Sql.execute(
              connection,
              "CREATE TYPE mood AS ENUM ('glad')",
              "CREATE TABLE t (id serial PRIMARY KEY, name varchar(20) NOT NULL, price numeric(8, 2))");
          read(connection, POSTGRESQL, seen);
          describeColumns(connection, "SELECT *, name AS other, id + 1 FROM t", seen);
        },
        (situation, theirs) ->
            // Where the class is not the column's own we convert, as the getter for that class
            // does.
            (situation.contains(" as ") && theirs.equals("failed 22023"))
                // We have no PGobject or PGInterval.
                || theirs.contains("org.postgresql")
                || situation.matches("interval .* getObject")
                || situation.equals("''::text getByte")
                // The driver takes a date from the first ten characters of any text.
                || situation.matches("(time '24|'10:11|ARRAY.date).* getDate.*"));
  }

  @Test
  void sqlite() throws Exception {
    Observations.assertSameAsDriver(
        "sqlite",
        (connection, seen) -> {
          Sql.execute(
              connection,
              "CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, name varchar(20) NOT NULL, price DECIMAL(8, 2), a, b BIGINT, c BOOLEAN, d DATE, e DATETIME, f TIMESTAMP, g DOUBLE, h TEXT, i BLOB, j REAL, k CHAR(2), l SMALLINT)",
              "INSERT INTO t VALUES (1, 'a', 1.5, 2, 3, 1, '2024-02-29', 5, 6, 7, 'x', x'00', NULL, 'ab', 2)");
          read(connection, SQLITE, seen);
          describeColumns(
              connection, "SELECT *, name AS other, id + 1, CAST(id AS TEXT) FROM t", seen);
          describeColumns(connection, "SELECT * FROM t WHERE 0", seen);
        },
        (situation, theirs) ->
            // We convert in more cases, and NULL is null in every class.
            (theirs.equals(Observations.FAILED)
                    && situation.matches(".* (as .*|getDate.*|getTime.*)"))
                || situation.equals("NULL as java.lang.Boolean")
                // Julian days outside the years 1 to 9999.
                || situation.matches("(0.5|-2.75|1e300|1e999) .*(Date|Time).*")
                // The driver ignores the calendar for a Julian day, in this getter alone.
                || situation.equals("2460370.25 getTimestamp in Tokyo")
                // The driver looks for the table's column by the alias.
                || situation.endsWith(" 16 isNullable"));
  }
}
