package org.patois.testdata.jdbc;

import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.table;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.JSONB;
import org.jooq.Record;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import sqlline.SqlLine;

/** The driver under HikariCP, Spring, jOOQ and SQLLine. */
class FrameworksTest {
  record Item(long id, String name, BigDecimal price) {}

  static {
    System.setProperty("org.jooq.no-logo", "true");
    System.setProperty("org.jooq.no-tips", "true");
  }

  private static HikariDataSource pool(String profile, String database) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl("jdbc:patois:" + profile + ":" + database + "-" + profile);
    pool.setUsername("ignored");
    pool.setMaximumPoolSize(2);
    return pool;
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void hikariResetsAndReplacesConnections(String profile) throws SQLException {
    try (HikariDataSource pool = pool(profile, "pool")) {
      try (Connection connection = pool.getConnection()) {
        Sql.execute(connection, "CREATE TABLE t (a int)", "INSERT INTO t VALUES (1)");
        connection.setAutoCommit(false);
        Sql.execute(connection, "INSERT INTO t VALUES (2)");
      }
      try (Connection connection = pool.getConnection()) {
        assertTrue(connection.getAutoCommit());
        assertEquals("0A000", Sql.state(connection, "GRANT ALL ON t TO nobody"));
      }
      pool.getHikariPoolMXBean().softEvictConnections();
      try (Connection connection = pool.getConnection()) {
        assertEquals("1", Sql.text(connection, "SELECT a FROM t"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void spring(String profile) {
    try (HikariDataSource pool = pool(profile, "spring")) {
      JdbcTemplate jdbc = new JdbcTemplate(pool);
      jdbc.execute(
          "CREATE TABLE items (id %s PRIMARY KEY, name text UNIQUE, price numeric(6, 2))"
              .formatted(profile.equals("sqlite") ? "INTEGER" : "serial"));
      SimpleJdbcInsert insert =
          new SimpleJdbcInsert(pool).withTableName("items").usingGeneratedKeyColumns("id");
      assertEquals(
          1,
          insert
              .executeAndReturnKey(Map.of("name", "tea", "price", new BigDecimal("1.25")))
              .intValue());
      assertArrayEquals(
          new int[] {1, 1},
          jdbc.batchUpdate(
              "INSERT INTO items (name, price) VALUES (?, ?)",
              List.of(new Object[] {"jam", null}, new Object[] {"egg", BigDecimal.TEN})));
      assertEquals(
          List.of(new Item(1, "tea", new BigDecimal("1.25")), new Item(2, "jam", null)),
          new NamedParameterJdbcTemplate(jdbc)
              .query(
                  "SELECT * FROM items WHERE id IN (:ids) ORDER BY id",
                  Map.of("ids", List.of(1, 2)),
                  DataClassRowMapper.newInstance(Item.class)));
      assertThrows(
          DuplicateKeyException.class,
          () -> jdbc.update("INSERT INTO items (name) VALUES (?)", "tea"));
      assertThrows(BadSqlGrammarException.class, () -> jdbc.queryForList("SELECT * FROM nothing"));

      DataSourceTransactionManager manager = new DataSourceTransactionManager(pool);
      TransactionTemplate nested = new TransactionTemplate(manager);
      nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
      new TransactionTemplate(manager)
          .executeWithoutResult(
              outer -> {
                assertEquals(1, jdbc.update("DELETE FROM items WHERE name = ?", "jam"));
                nested.executeWithoutResult(
                    inner -> {
                      jdbc.update("DELETE FROM items");
                      inner.setRollbackOnly();
                    });
              });
      assertEquals(
          List.of("egg", "tea"),
          jdbc.queryForList("SELECT name FROM items ORDER BY 1", String.class));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "qdb"})
  void jooq(String profile) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + profile)) {
      DSLContext sql = DSL.using(connection);
      assertEquals(
          profile.equals("postgresql") ? SQLDialect.POSTGRES : SQLDialect.SQLITE,
          sql.dialect().family());
      Table<Record> visits = table(name("visits"));
      Field<Integer> id = field(name("id"), SQLDataType.INTEGER.identity(true));
      Field<String> who = field(name("who"), SQLDataType.VARCHAR(20));
      Field<LocalDateTime> at = field(name("at"), SQLDataType.LOCALDATETIME);
      Field<UUID> token = field(name("token"), SQLDataType.UUID);
      LocalDateTime noon = LocalDateTime.of(2024, 2, 29, 12, 0);
      sql.createTable(visits).columns(id, who, at, token).primaryKey(id).execute();
      assertEquals(
          1,
          sql.insertInto(visits, who, at, token)
              .values("Ada", noon, new UUID(1, 2))
              .returningResult(id)
              .fetchSingle()
              .value1());
      assertArrayEquals(
          new int[] {1, 1},
          sql.batch(sql.insertInto(visits, who).values((String) null))
              .bind("Bo")
              .bind("Cy")
              .execute());
      assertEquals(
          1,
          sql.insertInto(visits, id, who)
              .values(2, "Di")
              .onConflict(id)
              .doUpdate()
              .set(who, "Di")
              .execute());
      assertThrows(
          IllegalStateException.class,
          () ->
              sql.transaction(
                  inner -> {
                    inner.dsl().deleteFrom(visits).execute();
                    throw new IllegalStateException();
                  }));
      assertEquals(
          List.of(noon, new UUID(1, 2)),
          sql.select(at, token).from(visits).where(at.ge(noon)).fetchSingle().intoList());
      assertEquals(
          List.of("Cy", "Di"),
          sql.select(who).from(visits).orderBy(who).limit(2).offset(1).fetch(who));
      assertEquals(
          List.of("id", "who", "at", "token"),
          Arrays.stream(sql.fetch("SELECT * FROM visits").fields()).map(Field::getName).toList());
    }
  }

  @Test
  void jooqWithPostgresqlTypes() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:postgresql")) {
      List<Object> values =
          List.of(
              OffsetDateTime.parse("2024-02-29T10:11:12Z"),
              LocalDate.EPOCH,
              LocalTime.NOON,
              JSONB.valueOf("[1]"),
              new BigDecimal("1.50"),
              true,
              new Integer[] {1, null},
              new String[] {"a,b"},
              new byte[] {1});
      assertArrayEquals(
          values.toArray(),
          DSL.using(connection)
              .select(values.stream().map(DSL::val).toList())
              .fetchSingle()
              .intoArray());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void sqlLine(String profile, @TempDir Path folder) throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("script.sql"),
            """
            CREATE TABLE pets (id int PRIMARY KEY, name text);
            INSERT INTO pets VALUES (1, 'Rex'), (2, NULL);
            SELECT upper(name) AS loud
              FROM pets WHERE id = 1;
            !tables
            !columns pets
            !primarykeys pets
            !dbinfo
            """);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    SqlLine shell = new SqlLine();
    shell.setOutputStream(printed);
    shell.setErrorStream(printed);
    SqlLine.Status status =
        shell.begin(
            new String[] {
              "-u",
              "jdbc:patois:" + profile,
              "-n",
              "",
              "-p",
              "",
              "--outputformat=csv",
              "--historyfile=" + folder.resolve("history"),
              "--run=" + script
            },
            null,
            false);
    String text = printed.toString(StandardCharsets.UTF_8);
    assertEquals(SqlLine.Status.OK, status, text);
    for (String expected :
        List.of(
            "2 rows affected",
            "'REX'",
            "'pets','TABLE'",
            "'pets','name','12'",
            "'pets','id','1'")) {
      assertTrue(text.contains(expected), text);
    }
    assertFalse(text.contains("Error"), text);
  }
}
