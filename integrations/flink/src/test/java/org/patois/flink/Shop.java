package org.patois.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.patois.Patois;
import org.patois.flink.cluster.Rows;

/** The same small tables in files for Flink's MiniCluster, and in memory for the direct path. */
final class Shop implements AutoCloseable {
  private static final String ITEMS =
      "item (id INT NOT NULL, kind STRING, price DECIMAL(8, 2), weight DOUBLE, sold DATE, n BIGINT)";
  private static final List<String> ITEM_ROWS =
      List.of(
          "1,a,1.50,0.0,2024-01-31,10",
          "2,A,2.25,-0.0,2024-02-29,0",
          "3,a,,1.5,,9000000000000000000",
          "4,\uff5e,10.00,2.5,2023-12-01,-3",
          "5,\ud83d\ude00,1.50,,2024-02-29,",
          "6,,0.10,1.5,2020-06-15,5");
  private static final String SALES = "sale (item INT, qty SMALLINT, note STRING)";
  private static final List<String> SALE_ROWS =
      List.of("1,2,x", "1,0,y", "2,5,it's", "4,1,x", ",3,z", "9,4,", "1,2,x");

  final TableEnvironment flink;
  final FlinkDialect dialect;
  private final Connection direct;

  Shop(Patois patois, Path folder, Map<String, String> settings) throws IOException, SQLException {
    flink = TableEnvironment.create(settings(settings));
    dialect = FlinkDialect.of(patois, flink);
    direct = DriverManager.getConnection("jdbc:patois:" + patois.name());
    define(ITEMS, ITEM_ROWS, folder);
    define(SALES, SALE_ROWS, folder);
  }

  /** In batch mode unless the settings say otherwise, with two tasks for each operator. */
  static Configuration configuration(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>();
    for (String key :
        List.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host")) {
      all.put(key, "127.0.0.1");
    }
    all.put("execution.runtime-mode", "batch");
    all.put("parallelism.default", "2");
    all.put("jobmanager.scheduler", "Default");
    all.put("taskmanager.memory.managed.size", "400m");
    all.put("taskmanager.memory.segment-size", "4kb");
    all.putAll(settings);
    return Configuration.fromMap(all);
  }

  static EnvironmentSettings settings(Map<String, String> settings) {
    return EnvironmentSettings.newInstance().withConfiguration(configuration(settings)).build();
  }

  private void define(String table, List<String> rows, Path folder)
      throws IOException, SQLException {
    String name = table.substring(0, table.indexOf(' '));
    Path files = Files.createTempDirectory(folder, name);
    Files.write(files.resolve("0.csv"), rows.subList(0, rows.size() / 2));
    Files.write(files.resolve("1.csv"), rows.subList(rows.size() / 2, rows.size()));
    flink.executeSql(
        "CREATE TABLE %s WITH ('connector' = 'filesystem', 'format' = 'csv', 'csv.null-literal' = '', 'path' = '%s')"
            .formatted(table, files.toUri()));
    try (Statement statement = direct.createStatement()) {
      statement.execute(
          "CREATE TABLE "
              + table.replace("STRING", "VARCHAR").replace("DOUBLE", "DOUBLE PRECISION"));
      for (String row : rows) {
        String values = ("'" + row.replace("'", "''").replace(",", "','") + "'");
        statement.execute(
            "INSERT INTO %s VALUES (%s)"
                .formatted(name, values.replaceAll("(?<=^|,)''(?=,|$)", "NULL")));
      }
    }
  }

  /** Asserts that Flink gives the direct path's rows, and in its order if the query ends sorted. */
  void assertExact(String sql) throws Exception {
    List<String> expected = new ArrayList<>();
    Table table = dialect.sqlQuery(sql);
    List<DataType> types = table.getResolvedSchema().getColumnDataTypes();
    try (Statement statement = direct.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        StringJoiner line = new StringJoiner("|");
        for (int i = 1; i <= types.size(); i++) {
          Class<?> held = types.get(i - 1).getConversionClass();
          boolean isNull = rows.getObject(i) == null;
          line.add(
              isNull || held == String.class || held == LocalDate.class
                  ? String.valueOf(rows.getString(i))
                  : held == Float.class || held == Double.class
                      ? String.valueOf(rows.getObject(i, held))
                      : held == BigDecimal.class
                          ? rows.getBigDecimal(i)
                              .setScale(
                                  LogicalTypeChecks.getScale(types.get(i - 1).getLogicalType()))
                              .toString()
                          : rows.getObject(i).toString());
        }
        expected.add(line.toString());
      }
    }
    assertFalse(expected.isEmpty(), sql);
    List<String> actual = rows(table.execute());
    if (!sql.matches("(?s).*ORDER BY [^)]*")) {
      Collections.sort(expected);
      Collections.sort(actual);
    }
    assertEquals(expected, actual, sql);
  }

  static List<String> rows(TableResult job) throws Exception {
    return new ArrayList<>(Rows.collect(job).stream().map(Rows::text).toList());
  }

  @Override
  public void close() throws SQLException {
    direct.close();
  }
}
