package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Defaults;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

class DatabaseMetaDataTest {
  private static final String KEY_COLUMNS =
      "PKTABLE_NAME PKCOLUMN_NAME FKTABLE_NAME FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE";

  private static List<String> rows(ResultSet result, String columns) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (String column : columns.split(" ")) {
        row.add(result.getString(column));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  private static void createTables(Connection connection, String id) throws SQLException {
    Sql.execute(
        connection,
        "CREATE TABLE parent (b int, a int, code varchar(8) NOT NULL, PRIMARY KEY (b, a))",
        "CREATE TABLE child_1 (id "
            + id
            + ", x int DEFAULT 7, y bigint, price numeric(8, 2), note text, made timestamp, ratio real,"
            + " twice int GENERATED ALWAYS AS (x * 2) STORED, CONSTRAINT up FOREIGN KEY (x, y) REFERENCES parent (b, a) ON DELETE CASCADE)",
        "CREATE TABLE childx1 (\"Odd name\" text)",
        "CREATE UNIQUE INDEX by_note ON child_1 (note)",
        "CREATE INDEX by_price ON child_1 (price, x)",
        "CREATE VIEW codes AS SELECT code, a FROM parent");
  }

  private static void listFunctions(Connection connection, Observations seen) throws SQLException {
    DatabaseMetaData meta = connection.getMetaData();
    String schema = connection.getSchema();

    Sql.execute(
        connection,
        "CREATE FUNCTION twice(n int, text) RETURNS int8 LANGUAGE SQL AS 'SELECT 2::int8 * n'");
    seen.note(
        "functions",
        () ->
            rows(
                meta.getFunctions(null, schema, null),
                "FUNCTION_SCHEM FUNCTION_NAME FUNCTION_TYPE"));
    seen.note(
        "overloads",
        () -> rows(meta.getFunctions(null, null, "ltrim"), "FUNCTION_SCHEM FUNCTION_NAME"));
    seen.note(
        "parameters",
        () ->
            rows(
                meta.getFunctionColumns(null, schema, "twice", null),
                "COLUMN_TYPE DATA_TYPE TYPE_NAME ORDINAL_POSITION"));
  }

  private static void compare(String profile, String id) throws Exception {
    boolean postgresql = profile.equals("postgresql");
    Observations.assertSameAsDriver(
        profile,
        (connection, seen) -> {
          createTables(connection, id);
          DatabaseMetaData meta = connection.getMetaData();
          String schema = connection.getSchema();
          seen.note(
              "product",
              () ->
                  List.of(
                      meta.getDatabaseProductName(),
                      meta.getDatabaseMajorVersion(),
                      meta.getDatabaseMinorVersion(),
                      meta.getIdentifierQuoteString()));
          seen.note(
              "manners",
              () ->
                  List.of(
                      meta.storesLowerCaseIdentifiers(),
                      meta.storesUpperCaseIdentifiers(),
                      meta.supportsSavepoints(),
                      meta.supportsBatchUpdates(),
                      meta.getDefaultTransactionIsolation()));
          for (String pattern : List.of("%", "child_1", "child\\_1", "PARENT")) {
            seen.note(
                "tables " + pattern,
                () ->
                    rows(
                        meta.getTables(null, schema, pattern, new String[] {"TABLE", "VIEW"}),
                        "TABLE_SCHEM TABLE_NAME TABLE_TYPE"));
          }
          for (String table : List.of("parent", "child_1", "childx1", "codes")) {
            String pattern = table.replace("_", "\\_");
            for (String columns :
                List.of(
                    "TABLE_NAME ORDINAL_POSITION DATA_TYPE TYPE_NAME NULLABLE IS_NULLABLE",
                    "COLUMN_SIZE",
                    "IS_AUTOINCREMENT IS_GENERATEDCOLUMN")) {
              seen.note(
                  table + " " + columns,
                  () ->
                      rows(meta.getColumns(null, schema, pattern, null), "COLUMN_NAME " + columns));
            }
          }
          seen.note(
              "defaults",
              () ->
                  rows(meta.getColumns(null, schema, "child\\_1", "%d"), "COLUMN_NAME COLUMN_DEF"));
          seen.note(
              "default", () -> rows(meta.getColumns(null, schema, "child\\_1", "x"), "COLUMN_DEF"));
          seen.note(
              "scale",
              () -> rows(meta.getColumns(null, schema, "child\\_1", "price"), "DECIMAL_DIGITS"));
          for (String table : List.of("parent", "child_1")) {
            seen.note(
                "primary key " + table,
                () ->
                    rows(
                        meta.getPrimaryKeys(null, schema, table),
                        "COLUMN_NAME KEY_SEQ" + (postgresql ? " PK_NAME" : "")));
          }
          seen.note(
              "imported",
              () -> rows(meta.getImportedKeys(null, schema, "child_1"), KEY_COLUMNS + " FK_NAME"));
          seen.note(
              "exported", () -> rows(meta.getExportedKeys(null, schema, "parent"), KEY_COLUMNS));
          seen.note(
              "indexes",
              () ->
                  new TreeSet<>(
                          rows(
                              meta.getIndexInfo(null, schema, "child_1", false, true),
                              "INDEX_NAME NON_UNIQUE ORDINAL_POSITION COLUMN_NAME"))
                      .toString());
          seen.note(
              "types",
              () ->
                  rows(meta.getTypeInfo(), "TYPE_NAME DATA_TYPE").stream()
                      .filter(type -> type.matches("(int4|_int4|uuid|timestamptz|[A-Z]+)\\|.*"))
                      .sorted()
                      .toList()
                      .toString());
          if (postgresql) {
            listFunctions(connection, seen);
          }
        });
  }

  @Test
  void postgresql() throws Exception {
    compare("postgresql", "serial PRIMARY KEY");
  }

  @Test
  void sqlite() throws Exception {
    compare("sqlite", "INTEGER PRIMARY KEY AUTOINCREMENT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "postgresql-8.2", "cockroachdb", "sqlite", "qdb"})
  void everyMethodAnswers(String profile) throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      Sql.execute(
          connection,
          "CREATE TABLE t (a int PRIMARY KEY, b int REFERENCES t (a))",
          "CREATE VIEW v AS SELECT a + 1 AS c FROM t");
      DatabaseMetaData meta = connection.getMetaData();
      List<String> refused = new ArrayList<>();
      for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
        Object[] arguments =
            Arrays.stream(method.getParameterTypes()).map(Defaults::defaultValue).toArray();
        try {
          if (method.invoke(meta, arguments) instanceof ResultSet listing) {
            Sql.rows(listing);
          }
        } catch (InvocationTargetException e) {
          assertInstanceOf(SQLFeatureNotSupportedException.class, e.getCause());
          refused.add(method.getName());
        }
      }
      assertEquals(Set.of("getAttributes", "getPseudoColumns"), Set.copyOf(refused));
      assertEquals(
          List.of("t|a", "t|b", "v|c"),
          rows(meta.getColumns(null, null, null, null), "TABLE_NAME COLUMN_NAME"));
      assertTrue(rows(meta.getFunctions(null, null, "low%"), "FUNCTION_NAME").contains("lower"));
      assertTrue(
          meta.getURL().contains(profile.matches("sqlite|qdb") ? ":sqlite:" : ":postgresql:"));
      try (Connection again = DriverManager.getConnection(meta.getURL())) {
        assertEquals(
            meta.getDatabaseProductVersion(), again.getMetaData().getDatabaseProductVersion());
      }
    }
  }

  @Test
  void temporaryTablesAreListedForTheirOwnConnection() throws SQLException {
    try (Connection own = DriverManager.getConnection("jdbc:patois:postgresql:listing");
        Connection other = DriverManager.getConnection("jdbc:patois:postgresql:listing")) {
      Sql.execute(own, "CREATE TEMP TABLE t (a int)");
      assertEquals(
          List.of("t|TEMPORARY TABLE"),
          rows(own.getMetaData().getTables(null, null, null, null), "TABLE_NAME TABLE_TYPE"));
      assertFalse(other.getMetaData().getTables(null, null, null, null).next());
    }
  }

  @Test
  void theTablesOfAModelAreListed() throws SQLException {
    try (Connection connection =
        DriverManager.getConnection("jdbc:patois:postgresql;model=../docs/examples/model.json")) {
      DatabaseMetaData meta = connection.getMetaData();
      assertEquals(
          List.of("HR|STAFF|VIEW"),
          rows(meta.getTables(null, null, "STAFF", null), "TABLE_SCHEM TABLE_NAME TABLE_TYPE"));
      assertEquals(
          List.of("ID|int4", "NAME|varchar"),
          rows(meta.getColumns(null, "HR", "STAFF", null), "COLUMN_NAME TYPE_NAME"));
      assertTrue(rows(meta.getSchemas(), "TABLE_SCHEM").contains("HR"));
    }
  }
}
