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
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** Text in SQL stays data. */
class InjectionTest {
  private static final String MARK = "patois.injected";
  private static final String ATTACK = "System.setProperty(\"" + MARK + "\", \"yes\");";
  private static final List<String> TEXTS =
      List.of(
          "\"); " + ATTACK + " //",
          "*/ " + ATTACK + " /*",
          "\n" + ATTACK + "\n",
          "\\u0022); " + ATTACK,
          "'; " + ATTACK,
          "%s %n {0} }");

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void literalsAndNamesNeverReachGeneratedCode(String profile) throws SQLException {
    for (String text : TEXTS) {
      try (Connection connection =
          DriverManager.getConnection("jdbc:patois:" + profile + ";codegen=always")) {
        String literal = "'" + text.replace("'", "''") + "'";
        String name = '"' + text.replace("\"", "\"\"") + '"';
        String pattern = "'%" + text.replace("'", "''").replace("\\", "_") + "%'";
        Sql.execute(
            connection,
            "CREATE TABLE %1$s (%1$s text DEFAULT %2$s CHECK (%1$s >= %2$s), n int)"
                .formatted(name, literal),
            "INSERT INTO %s (n) VALUES (1), (2)".formatted(name));
        String query =
            ("SELECT CASE %1$s WHEN %2$s THEN %2$s || '!' END AS %1$s, sum(n) FROM %1$s"
                    + " WHERE %1$s IN (%2$s, 'x') AND %1$s <= %2$s AND %1$s LIKE %3$s GROUP BY 1")
                .formatted(name, literal, pattern);
        assertEquals(text + "!|3", Sql.text(connection, query));
        List<String> explained = Sql.rows(connection, "EXPLAIN CODE " + query);
        String code =
            String.join(
                "\n", explained.stream().dropWhile(line -> !line.startsWith("public ")).toList());
        assertTrue(code.contains("references["), code);
        assertFalse(
            code.contains("\"") || code.contains("setProperty") || code.contains("%s"), code);
      }
    }
    assertNull(System.getProperty(MARK));
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void noStatementReachesAClassOrAFile(String profile, @TempDir Path folder) throws Exception {
    Path secret = Files.writeString(folder.resolve("secret.csv"), "1\n");
    Path written = folder.resolve("written");
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(connection, "CREATE TABLE t (a text)");
      for (String sql :
          List.of(
              "SELECT \"java.lang.System.getProperty\"('user.home')",
              "SELECT java.lang.System.getProperty('user.home')",
              "CREATE FUNCTION f() RETURNS int LANGUAGE java AS 'java.lang.System.gc'",
              "CREATE FUNCTION f() RETURNS int LANGUAGE c AS '<secret>', 'f'",
              "CREATE FUNCTION f AS 'java.lang.Math' USING JAR '<secret>'",
              "CREATE FOREIGN SCHEMA s LIBRARY 'org.apache.calcite.adapter.java.ReflectiveSchema$Factory'",
              "CREATE VIRTUAL TABLE v USING csv(filename = '<secret>')",
              "SELECT pg_read_file('<secret>')",
              "SELECT readfile('<secret>')",
              "SELECT load_extension('<secret>')",
              "SELECT * FROM '<secret>'",
              "COPY t FROM '<secret>'",
              "COPY t TO '<written>'",
              "ATTACH '<written>' AS other",
              "VACUUM INTO '<written>'",
              "SET model = '<secret>'",
              "PRAGMA functions = 'java.lang.System'",
              "SET TimeZone = '<secret>'")) {
        String text =
            sql.replace("<secret>", secret.toString()).replace("<written>", written.toString());
        SQLException failure =
            assertThrows(SQLException.class, () -> Sql.execute(connection, text), sql);
        assertTrue(
            failure.getSQLState().matches("0A000|42...|22023|3F000"), () -> sql + ": " + failure);
      }
      assertFalse(Files.exists(written));
    }
  }
}
