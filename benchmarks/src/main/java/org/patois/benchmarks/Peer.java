package org.patois.benchmarks;

import com.google.common.base.Joiner;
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

  private final String url;

  Peer(String url) {
    this.url = url;
  }

  /** SQLite has neither dates nor decimals, and holds them as text and floats. */
  boolean isDynamic() {
    return this == SQLITE || this == PATOIS_SQLITE || this == HOSTED_SQLITE;
  }

  Connection connect() throws SQLException {
    Connection connection = DriverManager.getConnection(url);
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
    execute(connection, "CREATE TABLE " + table.table() + " (" + table.columns + ")");
    if (this == H2 && table == Dataset.DIMS) {
      // H2 has no hash join, and would compare every pair of rows.
      execute(connection, "CREATE INDEX ON dims (id)");
    } else if (this == DUCKDB) {
      copy(connection, table, rows);
      return;
    }
    String marks =
        String.join(", ", Collections.nCopies(table.columns.split(", ", -1).length, "?"));
    insert(connection, "INSERT INTO " + table.table() + " VALUES (" + marks + ")", rows);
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
  private static void copy(Connection connection, Dataset table, Iterator<@Nullable Object[]> rows)
      throws SQLException {
    try {
      Path file = Files.createTempFile("patois-benchmark", ".csv");
      Files.write(
          file,
          (Iterable<String>) () -> Iterators.transform(rows, Joiner.on(',').useForNull("")::join));
      execute(connection, "COPY " + table.table() + " FROM '" + file + "' (HEADER false)");
      Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
