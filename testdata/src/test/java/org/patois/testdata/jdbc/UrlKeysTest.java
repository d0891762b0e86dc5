package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDateTime;
import java.util.Calendar;
import java.util.List;
import java.util.Properties;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;
import org.postgresql.PGProperty;
import org.sqlite.SQLiteConfig;

/** The keys of the real drivers, in a URL and as properties. */
class UrlKeysTest {
  private static final String MODEL =
      """
      {"version": "1.0", "schemas": [{"name": "sales", "tables": [
        {"name": "t", "type": "view", "sql": "SELECT 'why?&' AS a"}]}]}
      """;

  private static Connection open(String rest, String... properties) throws SQLException {
    Properties info = new Properties();
    for (int i = 0; i < properties.length; i += 2) {
      info.setProperty(properties[i], properties[i + 1]);
    }
    return DriverManager.getConnection("jdbc:patois:" + rest, info);
  }

  private static String ask(String sql, String rest, String... properties) throws SQLException {
    try (Connection connection = open(rest, properties)) {
      return Sql.text(connection, sql);
    }
  }

  private static String refusal(String rest) {
    return assertThrows(SQLException.class, () -> open(rest)).getSQLState();
  }

  private static String update(Connection connection, String sql) throws SQLException {
    Sql.execute(connection, sql);
    return "done";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "foreign_keys=on&busy_timeout=250",
        "FOREIGN_KEYS=2& case_sensitive_like = true &journal_mode=WAL&busy_timeout=0",
        "foreign_keys=on&foreign_keys=off&synchronous=NORMAL&cache_size=77&busy_timeout=1",
        "jdbc.get_generated_keys=false&busy_timeout=1",
        "open_mode=1&busy_timeout=1"
      })
  void sqlitePragmas(String query) throws Exception {
    Observations.assertSameWithKeys(
        "sqlite",
        query,
        (connection, seen) -> {
          for (String pragma :
              List.of("foreign_keys", "busy_timeout", "synchronous", "cache_size")) {
            seen.note(pragma, () -> Sql.text(connection, "PRAGMA " + pragma));
          }
          seen.note("like", () -> Sql.text(connection, "SELECT 'a' LIKE 'A'"));
          seen.note("read-only", connection::isReadOnly);
          seen.note(
              "create",
              () -> update(connection, "CREATE TABLE t (id INTEGER PRIMARY KEY, up REFERENCES t)"));
          seen.note(
              "orphan",
              () -> {
                PreparedStatement insert =
                    connection.prepareStatement("INSERT INTO t VALUES (1, 9)");
                insert.execute();
                return Sql.rows(insert.getGeneratedKeys()).toString();
              });
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date_class=text",
        "date_class=REAL",
        "date_precision=seconds",
        "date_class=text&date_string_format=dd/MM/yyyy HH:mm+%20",
        "date_string_format=yyyy-MM-dd'T'HH:mm:ssZ&date_class=text"
      })
  void sqliteDates(String query) throws Exception {
    Observations.assertSameWithKeys(
        "sqlite",
        query,
        (connection, seen) -> {
          Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
          Timestamp time = new Timestamp(1_700_006_400_000L - 3 * 3_600_000);
          PreparedStatement select = connection.prepareStatement("SELECT ?1, typeof(?1)");
          for (String setter : List.of("timestamp", "calendar", "date", "object")) {
            switch (setter) {
              case "timestamp" -> select.setTimestamp(1, time);
              case "calendar" -> select.setTimestamp(1, time, tokyo);
              case "date" -> select.setDate(1, new java.sql.Date(time.getTime()), tokyo);
              default -> select.setObject(1, new java.util.Date(time.getTime()));
            }
            ResultSet row = select.executeQuery();
            row.next();
            seen.note(setter, () -> row.getString(2) + " " + row.getObject(1));
            seen.note(setter + " read", () -> row.getTimestamp(1));
            seen.note(setter + " in Tokyo", () -> row.getTime(1, tokyo));
            seen.note(setter + " local", () -> row.getObject(1, LocalDateTime.class));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ApplicationName=a+b%26c&sslmode=disable&tcpKeepAlive",
        "ApplicationName=&stringtype=unspecified&currentSchema=missing,PUBLIC",
        "ApplicationName=a&options=-c%20bytea_output=escape%20--app.who=A%5C%20B%20-cDateStyle=German",
        "ApplicationName=a&readOnly=true&queryTimeout=7&defaultRowFetchSize=9",
        "ApplicationName=a&readOnly=true&readOnlyMode=always",
        "ApplicationName=a&readOnly=true&readOnlyMode=ignore&stringtype=varchar"
      })
  void postgresqlParameters(String query) throws Exception {
    Observations.assertSameWithKeys(
        "postgresql",
        query,
        (connection, seen) -> {
          for (String sql :
              List.of(
                  "SHOW application_name",
                  "SHOW search_path",
                  "SHOW DateStyle",
                  "SELECT current_schema(), current_schemas(true), 'a'::bytea",
                  "SELECT current_setting('app.who', true)")) {
            seen.note(sql, () -> Sql.text(connection, sql));
          }
          seen.note("info", () -> connection.getClientInfo("ApplicationName"));
          seen.note("schema", connection::getSchema);
          PreparedStatement sum = connection.prepareStatement("SELECT 1 + ?");
          seen.note("defaults", () -> sum.getQueryTimeout() + " " + sum.getFetchSize());
          sum.setString(1, "2");
          seen.note("string", () -> Sql.rows(sum.executeQuery()).toString());
          sum.setNull(1, Types.VARCHAR);
          seen.note("null", () -> Sql.rows(sum.executeQuery()).toString());
          seen.note("change", () -> update(connection, "CREATE TABLE t (a int)"));
          connection.setAutoCommit(false);
          seen.note("in a transaction", () -> update(connection, "CREATE TABLE u (a int)"));
        });
  }

  @Test
  void everyKeyOfTheRealDriversIsKnown() throws SQLException {
    Properties defaults = new Properties();
    for (PGProperty key : PGProperty.values()) {
      assertKnown("postgresql", key.getName());
      if (key.getDefaultValue() != null) {
        defaults.setProperty(key.getName(), key.getDefaultValue());
      }
    }
    for (SQLiteConfig.Pragma key : SQLiteConfig.Pragma.values()) {
      assertKnown("sqlite", key.pragmaName);
    }
    try (Connection postgresql = DriverManager.getConnection("jdbc:patois:postgresql", defaults);
        Connection sqlite =
            DriverManager.getConnection("jdbc:patois:sqlite", new SQLiteConfig().toProperties())) {
      assertNull(postgresql.getWarnings());
      assertNull(sqlite.getWarnings());
    }
    assertEquals("08001", refusal("sqlite:db?foreign_key=on"));
    assertEquals("08001", refusal("postgresql?foreign_keys=on"));
  }

  private static void assertKnown(String profile, String key) {
    try (Connection connection = open(profile + "?" + key + "=0")) {
      assertEquals(profile.equals("sqlite") ? null : "patois", connection.getCatalog(), key);
    } catch (SQLException e) {
      assertTrue(e.getMessage().startsWith("the URL option " + key + ":"), e::getMessage);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "postgresql, autosave, always, 0A000",
    "postgresql, currentSchema, app, 0A000",
    "postgresql, options, --bytea_output=escape --transaction_timeout=5, 0A000",
    "cockroachdb, replication, database, 0A000",
    "cockroachdb, stringtype, other, 22023",
    "sqlite, reverse_unordered_selects, true, 0A000",
    "sqlite, encoding, UTF-16, 0A000",
    "qdb, limit_length, 10, 0A000",
    "sqlite, date_string_format, bad, 22023",
    "sqlite, busy_timeout, soon, 22023"
  })
  void refusedInTheUrlAndWarnedOfAsAProperty(String profile, String key, String value, String state)
      throws SQLException {
    assertEquals(state, refusal(profile + ":keys_" + profile + "?" + key + "=" + value));
    try (Connection connection = open(profile, key, value, "ofThePool", "ignored")) {
      assertEquals(state, connection.getWarnings().getSQLState());
      assertTrue(connection.getWarnings().getMessage().contains(key));
      assertNull(connection.getWarnings().getNextWarning());
      if (key.equals("options")) {
        assertEquals("hex", Sql.text(connection, "SHOW bytea_output"));
      }
      connection.clearWarnings();
      assertNull(connection.getWarnings());
    }
  }

  @Test
  void bothFormsMixAndNameOneDatabase(@TempDir Path directory) throws Exception {
    try (Connection first = open("sqlite:file:mixed")) {
      Sql.execute(first, "CREATE TABLE t AS SELECT 7");
    }
    Path model = Files.writeString(directory.resolve("model.json"), MODEL);
    for (String options :
        List.of(
            "?foreign_keys=on&mode=memory&cache=shared",
            "?foreign_keys=on;codegen=always",
            ";codegen=always?foreign_keys=on&rules=off",
            ";model=" + model + "?foreign_keys=on",
            ";foreign_keys=on;")) {
      assertEquals("7", ask("SELECT * FROM t", "sqlite:file:mixed" + options));
      assertEquals("1", ask("PRAGMA foreign_keys", "sqlite:file:mixed" + options));
    }
    Path odd = Files.writeString(directory.resolve("a&b.json"), MODEL);
    assertEquals("why?&", ask("SELECT * FROM sales.t", "sqlite;model=" + odd));
    assertEquals("why?&", ask("SELECT * FROM sales.t", "sqlite;model=inline:" + MODEL));
    assertEquals("08001", refusal("postgresql?ApplicationName=%zz"));
    try (Connection connection = open("cockroachdb?ApplicationName=a");
        Connection again = DriverManager.getConnection(connection.getMetaData().getURL())) {
      assertEquals("a", again.getClientInfo("ApplicationName"));
    }
  }

  @Test
  void eachDriverHasItsOwnPrecedence() throws SQLException {
    assertEquals(
        "1", ask("PRAGMA foreign_keys", "sqlite?foreign_keys=off", "foreign_keys", "true"));
    assertEquals(
        "url",
        ask("SHOW application_name", "postgresql?ApplicationName=url", "ApplicationName", "other"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "cockroachdb"})
  void currentSchemaReachesAModel(String profile) throws SQLException {
    String model = "inline:" + MODEL;
    try (Connection connection = open(profile + "?currentSchema=sales,public", "model", model)) {
      assertEquals("sales", connection.getSchema());
      assertEquals("why?&|sales", Sql.text(connection, "SELECT a, current_schema() FROM t"));
      Sql.execute(connection, "CREATE TABLE public.t AS SELECT 1 AS a");
      assertEquals("0A000", Sql.state(connection, "SELECT a FROM t"));
      assertEquals("1", Sql.text(connection, "SELECT a FROM public.t"));
    }
    try (Connection connection = open(profile + "?currentSchema=public,sales", "model", model)) {
      assertEquals("why?&", Sql.text(connection, "SELECT a FROM t"));
      Sql.execute(connection, "CREATE TABLE t AS SELECT 1 AS a");
      assertEquals("1", Sql.text(connection, "SELECT a FROM t"));
    }
  }

  @Test
  void sqliteLocks() throws SQLException {
    try (Connection holder = open("sqlite:locks?transaction_mode=IMMEDIATE");
        Connection waiter = open("sqlite:locks?busy_timeout=20");
        Connection reader = open("sqlite:locks?mode=ro")) {
      holder.setAutoCommit(false);
      Sql.execute(holder, "SELECT 1");
      SQLException busy =
          assertThrows(SQLException.class, () -> Sql.execute(waiter, "CREATE TABLE t (a)"));
      assertEquals(5, busy.getErrorCode());
      assertTrue(busy.getMessage().contains("20 ms"), busy::getMessage);
      holder.commit();
      Sql.execute(waiter, "CREATE TABLE t (a)");
      reader.setReadOnly(false);
      assertEquals("25006", Sql.state(reader, "INSERT INTO t VALUES (1)"));
      assertFalse(waiter.isReadOnly());
    }
  }

  @ParameterizedTest
  @CsvSource({"Europe/Berlin, 01", "GMT+05:00, 05", "GMT-03:00, 21", "EST, 19"})
  void theZoneOfTheJvm(String zone, String hour) throws SQLException {
    String sql = "SELECT substr('2024-01-01 00:00+00'::timestamptz::timestamp::text, 12, 2)";
    TimeZone before = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone(zone));
    try {
      assertEquals("00", ask(sql, "postgresql"));
      assertEquals(hour, ask(sql, "postgresql?timeZone=jvm"));
      assertEquals(hour, ask(sql, "cockroachdb", "timeZone", "jvm"));
      assertEquals(
          hour, ask("SELECT strftime('%H', '2024-01-01', 'localtime')", "sqlite;timeZone=jvm"));
    } finally {
      TimeZone.setDefault(before);
    }
  }

  @Test
  void resetGoesBackToTheZoneOfTheUrl() throws SQLException {
    try (Connection connection = open("postgresql?timeZone=Etc/GMT+2")) {
      for (String reset : List.of("RESET TimeZone", "RESET ALL", "SET TIME ZONE LOCAL")) {
        Sql.execute(connection, "SET TimeZone = 'Asia/Tokyo'", reset);
        assertEquals("Etc/GMT+2", Sql.text(connection, "SHOW TimeZone"));
      }
    }
    assertEquals("22023", refusal("postgresql?timeZone=Nowhere/Land"));
  }
}
