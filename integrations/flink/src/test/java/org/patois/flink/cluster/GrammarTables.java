package org.patois.flink.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.JsonNodeFactory;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.table.api.TableEnvironment;
import org.patois.testdata.Sql;
import org.patois.testdata.queries.QueryGrammar;

/**
 * The rows of the grammar's tables and views, under the nearest types that Flink has: in files for
 * Flink, and as statements for the direct path.
 */
final class GrammarTables {
  private static final String PLAIN = "a INT, b INT, d DECIMAL(6, 1), s STRING";
  private static final List<String> COLUMNS = List.of("a", "b", "d", "s");

  /** Flink reads a file with one worker. */
  private static final int FILES = 2;

  private final String url;
  private final List<String> forFlink = new ArrayList<>();
  private final List<String> forDirectPath = new ArrayList<>();

  GrammarTables(QueryGrammar grammar, String profile, Path folder)
      throws IOException, SQLException {
    url = "jdbc:patois:" + profile;
    try (Connection original = DriverManager.getConnection(url)) {
      Sql.execute(original, grammar.productions("setup", false).toArray(String[]::new));
      for (Map.Entry<String, String> table : columns(profile).entrySet()) {
        String create = "CREATE TABLE %s (%s)".formatted(table.getKey(), table.getValue());
        Path files = Files.createDirectories(folder.resolve(profile).resolve(table.getKey()));
        forFlink.add(
            "%s WITH ('connector' = 'filesystem', 'format' = 'json', 'path' = '%s')"
                .formatted(create, files.toUri()));
        forDirectPath.add(create.replace("STRING", "TEXT").replace(" NOT ENFORCED", ""));
        copyRows(original, table.getKey(), files);
      }
    }
  }

  private static Map<String, String> columns(String profile) {
    return Map.of(
        "t",
        "a INT PRIMARY KEY NOT ENFORCED, b INT NOT NULL, d DECIMAL(6, 1), s STRING",
        "u",
        PLAIN,
        "e",
        PLAIN,
        "j",
        PLAIN,
        "g",
        "a INT, b BIGINT, d DECIMAL(6, 1), s STRING",
        "v",
        profile.equals("sqlite")
            ? "a DECIMAL(6, 1), b STRING, d DOUBLE, s STRING"
            : "a BIGINT, b SMALLINT, d DECIMAL(4, 1), s VARCHAR(5)");
  }

  /** Both sides get each value as text, and convert it to the column's type. */
  private void copyRows(Connection original, String table, Path files)
      throws IOException, SQLException {
    List<String> lines = new ArrayList<>();
    try (Statement statement = original.createStatement();
        ResultSet rows = statement.executeQuery("SELECT * FROM " + table)) {
      while (rows.next()) {
        ObjectNode line = JsonNodeFactory.instance.objectNode();
        StringJoiner insert = new StringJoiner(", ", "INSERT INTO " + table + " VALUES (", ")");
        for (String column : COLUMNS) {
          String value = rows.getString(column);
          line.put(column, value);
          insert.add(value == null ? "NULL" : "'" + value.replace("'", "''") + "'");
        }
        lines.add(line.toString());
        forDirectPath.add(insert.toString());
      }
    }
    for (int i = 0; i < FILES; i++) {
      Files.write(
          files.resolve(i + ".json"),
          lines.subList(i * lines.size() / FILES, (i + 1) * lines.size() / FILES));
    }
  }

  void define(TableEnvironment environment) {
    forFlink.forEach(environment::executeSql);
  }

  Connection openDirectPath() throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    Sql.execute(connection, forDirectPath.toArray(String[]::new));
    return connection;
  }
}
