package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** A host's Java objects, and a model's views of them. */
public class HostViewsTest {
  private static final String MODEL =
      """
      inline:{version: '1.0', defaultSchema: 'S', schemas: [
        {name: 'S', type: 'custom', factory: '%s', tables: [
          {name: 'SORTED', type: 'view', sql: 'SELECT "id" FROM "items" ORDER BY "id" DESC'},
          {name: 'BY_HIDDEN', type: 'view', sql: 'SELECT "id" FROM "items" ORDER BY -"id"'},
          {name: 'TOP', type: 'view', sql: 'SELECT "id" FROM "items" ORDER BY -"id" LIMIT 2'},
          {name: 'NESTED', type: 'view', sql: 'SELECT * FROM sorted ORDER BY "id" LIMIT 2'},
          {name: 'LATER', type: 'view', sql: "SELECT \\"id\\", \\"at\\" + INTERVAL '1' DAY AS t FROM \\"items\\""},
          {name: 'WHO', type: 'view', sql: 'SELECT CURRENT_USER AS u, SYSTEM_USER AS s'},
          {name: 'CLOCK', type: 'view', sql: "SELECT LOCALTIMESTAMP AS t,\
       CAST(TIMESTAMP '2024-07-01 00:00:00' AS TIMESTAMP WITH LOCAL TIME ZONE) AS moment"}]}]}"""
          .formatted(Factory.class.getName());

  /** A row. */
  public static final class Item {
    public final int id;
    public final int[] sizes;
    public final String[] tags;
    public final int[][] grid;
    public final Timestamp at;

    /** Calcite's generated code calls this. */
    public Item(int id, int[] sizes, String[] tags, int[][] grid, Timestamp at) {
      this.id = id;
      this.sizes = sizes;
      this.tags = tags;
      this.grid = grid;
      this.at = at;
    }

    Item(int id, String at) {
      this(
          id,
          new int[] {id, 5},
          new String[] {"x", null},
          new int[][] {{id}, {5}},
          Timestamp.valueOf(at));
    }
  }

  /** Offers its fields as tables. */
  public static final class Factory implements SchemaFactory {
    public final int[] primes = {2, 3};
    public final Item[] items = {
      new Item(2, "2024-01-02 03:04:05.123"),
      new Item(3, "2024-01-02 03:04:05.123456"),
      new Item(1, "2024-01-02 03:04:05")
    };

    @Override
    public Schema create(SchemaPlus parent, String name, Map<String, Object> operand) {
      return new ReflectiveSchema(this);
    }
  }

  private static Connection open(String url) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("model", MODEL);
    return DriverManager.getConnection(url, properties);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"jdbc:patois:sqlite", "jdbc:calcite:parserFactory=org.patois.Patois#POSTGRESQL"})
  void aViewMayHaveAnOrder(String url) throws SQLException {
    try (Connection connection = open(url)) {
      assertEquals("3 2 1", Sql.text(connection, "SELECT * FROM sorted"));
      assertEquals("3 2 1", Sql.text(connection, "SELECT * FROM by_hidden"));
      assertEquals("3 2", Sql.text(connection, "SELECT * FROM top"));
      assertEquals("2", Sql.text(connection, "SELECT * FROM top WHERE id < 3"));
      assertEquals("1 2", Sql.text(connection, "SELECT * FROM nested"));
      assertEquals("3", Sql.text(connection, "SELECT count(*) FROM sorted"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:patois:postgresql",
        "jdbc:patois:cockroachdb",
        "jdbc:calcite:parserFactory=org.patois.Patois#POSTGRESQL"
      })
  void aViewHasTheConnectionsZoneAndUser(String url) throws SQLException {
    try (Connection connection = open(url + ";timeZone=Asia/Tokyo")) {
      assertEquals(
          "true|true",
          Sql.text(
              connection,
              "SELECT (moment = '2024-07-01 00:00+09')::text,"
                  + " (t - now()::timestamp BETWEEN '-1 hour' AND '1 hour')::text FROM clock"));
      assertEquals(
          "sa|" + System.getProperty("user.name"), Sql.text(connection, "SELECT * FROM who"));
    }
  }

  @Test
  void aViewFollowsAChangeOfZone() throws SQLException {
    try (Connection connection = open("jdbc:patois:postgresql")) {
      String query = "SELECT moment FROM clock";
      assertEquals("2024-07-01 00:00:00+00", Sql.text(connection, query));
      Sql.execute(connection, "SET TIME ZONE 'europe/paris'");
      assertEquals("2024-07-01 00:00:00+02", Sql.text(connection, query));
      Sql.execute(connection, "SET TIME ZONE -3.5");
      assertEquals("2024-07-01 00:00:00-03:30", Sql.text(connection, query));
      Sql.execute(connection, "SET TIME ZONE 'AAA3BBB,M3.2.0,M11.1.0'");
      assertEquals("0A000", Sql.state(connection, query));
      assertEquals("3", Sql.text(connection, "SELECT count(*) FROM sorted"));
    }
    try (Connection connection = open("jdbc:patois:sqlite;timeZone=Asia/Tokyo")) {
      assertEquals("2024-06-30 15:00:00", Sql.text(connection, "SELECT moment FROM clock"));
    }
  }

  @Test
  void javaArraysAreRead() throws SQLException {
    String query = "SELECT sizes, tags, grid FROM items WHERE id = 1";
    try (Connection connection = open("jdbc:patois:postgresql")) {
      assertEquals("{1,5}|{x,NULL}|[[1], [5]]", Sql.text(connection, query));
      assertEquals("2", Sql.text(connection, "SELECT id FROM items WHERE 2 = ANY (sizes)"));
      assertEquals("0A000", Sql.state(connection, "SELECT * FROM primes"));
    }
    try (Connection connection = open("jdbc:patois:sqlite")) {
      assertEquals("[1, 5]|[x, null]|[[1], [5]]", Sql.text(connection, query));
    }
    try (Connection connection = open("jdbc:calcite:parserFactory=org.patois.Patois#POSTGRESQL")) {
      assertEquals("[1, 5]|[x, null]|[[1], [5]]", Sql.text(connection, query));
    }
  }

  @Test
  void aViewDoesNotCutMicroseconds() throws SQLException {
    try (Connection connection = open("jdbc:patois:postgresql")) {
      assertEquals(
          "2024-01-02 03:04:05.123456", Sql.text(connection, "SELECT at FROM items WHERE id = 3"));
      assertEquals("0A000", Sql.state(connection, "SELECT t FROM later WHERE id = 3"));
      assertEquals("2024-01-03 03:04:05", Sql.text(connection, "SELECT t FROM later WHERE id = 1"));
    }
  }
}
