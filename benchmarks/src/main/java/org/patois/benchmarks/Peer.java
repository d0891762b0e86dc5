package org.patois.benchmarks;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterators;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.calcite.jdbc.CalciteConnection;
import org.jspecify.annotations.Nullable;

/** The engines that are measured. */
public enum Peer {
  PATOIS_POSTGRESQL("jdbc:patois:postgresql"),
  PATOIS_SQLITE("jdbc:patois:sqlite"),
  DUCKDB("jdbc:duckdb:"),
  CALCITE("jdbc:calcite:lex=JAVA;conformance=LENIENT;fun=postgresql"),
  /** A dialect as the parser of a stock connection, over the tables that {@link #CALCITE} reads. */
  HOSTED_POSTGRESQL("jdbc:calcite:parserFactory=org.patois.Patois#POSTGRESQL"),
  HOSTED_SQLITE("jdbc:calcite:parserFactory=org.patois.Patois#SQLITE"),
  SQLITE("jdbc:sqlite::memory:"),
  H2("jdbc:h2:mem:;OPTIMIZE_REUSE_RESULTS=FALSE");

  private static final int BATCH = 10_000;

  final String url;

  Peer(String url) {
    this.url = url;
  }

  /** SQLite has neither dates nor decimals, and holds them as text and floats. */
  boolean isDynamic() {
    return this == SQLITE || this == PATOIS_SQLITE || this == HOSTED_SQLITE;
  }

  Connection connect() throws SQLException {
    Connection connection =
        DriverManager.getConnection(url + (url.contains(":patois:") ? ";threads=1" : ""));
    if (this == DUCKDB) {
      execute(connection, "SET threads = 1");
      execute(connection, "SET integer_division = true");
    }
    return connection;
  }

  /** Connects to the one database that all such connections share. */
  Connection connectToShared() throws SQLException {
    return DriverManager.getConnection(
        this == H2 ? url.replace("mem:", "mem:shared") : url + ":shared");
  }

  /** The same for Patois, with a number of threads for each query. */
  Connection connectToShared(int threads) throws SQLException {
    return DriverManager.getConnection(url + ":shared;threads=" + threads);
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /**
   * Creates a table and fills it, by a batch insert in one transaction where the engine has that.
   */
  void load(Connection connection, Dataset table, Iterator<@Nullable Object[]> rows)
      throws SQLException {
    if (url.startsWith("jdbc:calcite:")) {
      connection
          .unwrap(CalciteConnection.class)
          .getRootSchema()
          .add(table.table(), new ListTable(table, rows));
      return;
    }
    load(connection, table.table(), Splitter.on(", ").splitToList(table.columns), rows);
    if (this == H2 && table == Dataset.DIMS) {
      // H2 has no hash join, and would compare every pair of rows.
      execute(connection, "CREATE INDEX ON dims (id)");
    }
  }

  /** The same, given the definition of each column. */
  void load(
      Connection connection, String table, List<String> columns, Iterator<@Nullable Object[]> rows)
      throws SQLException {
    execute(connection, "CREATE TABLE " + table + " (" + String.join(", ", columns) + ")");
    if (this == DUCKDB) {
      copy(connection, table, rows);
    } else {
      String marks = String.join(", ", Collections.nCopies(columns.size(), "?"));
      insert(connection, "INSERT INTO " + table + " VALUES (" + marks + ")", rows);
    }
  }

  /** Runs an INSERT for each row, in batches and one transaction. */
  static void insert(Connection connection, String sql, Iterator<? extends @Nullable Object[]> rows)
      throws SQLException {
    connection.setAutoCommit(false);
    try (PreparedStatement insert = connection.prepareStatement(sql)) {
      for (int count = 1; rows.hasNext(); count++) {
        @Nullable Object[] row = rows.next();
        for (int i = 0; i < row.length; i++) {
          insert.setObject(i + 1, row[i]);
        }
        insert.addBatch();
        if (count % BATCH == 0 || !rows.hasNext()) {
          insert.executeBatch();
        }
      }
    }
    connection.setAutoCommit(true);
  }

  /** DuckDB inserts row by row too slowly to load this way, so it reads a file. */
  private static void copy(Connection connection, String table, Iterator<@Nullable Object[]> rows)
      throws SQLException {
    try {
      Path file = Files.createTempFile("patois-benchmark", ".csv");
      Files.write(
          file,
          (Iterable<String>) () -> Iterators.transform(rows, Joiner.on('|').useForNull("")::join));
      execute(connection, "COPY " + table + " FROM '" + file + "' (HEADER false, DELIMITER '|')");
      Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
