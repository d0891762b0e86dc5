package org.patois.testdata.plans;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** The plans that statistics lead to, over a small star schema. */
class JoinPlanTest {
  private static final Pattern NODE = Pattern.compile("table=\\[(\\w+)|joinType=\\[(\\w+)");

  private static Connection connection;

  @BeforeAll
  static void fill() throws SQLException {
    connection = DriverManager.getConnection("jdbc:patois:postgresql");
    Sql.execute(
        connection,
        "CREATE TABLE days AS SELECT i AS day, i / 365 AS year FROM generate_series(0, 7299) i",
        "CREATE TABLE items AS SELECT i AS item, i % 100 AS brand FROM generate_series(1, 2000) i",
        "CREATE TABLE shops AS SELECT i AS shop, i % 2 AS n FROM generate_series(1, 10) i",
        """
        CREATE TABLE sales AS
        SELECT i AS id, i * 7 % 730 AS day, i * 11 % 2000 + 1 AS item, i % 10 + 1 AS shop, i % 97 AS price
        FROM generate_series(1, 30000) i
        """,
        "CREATE TABLE nothing (id int)");
  }

  @AfterAll
  static void close() throws SQLException {
    connection.close();
  }

  private static String plan(String sql) throws SQLException {
    return Sql.text(connection, "EXPLAIN " + sql);
  }

  /** Each join's type, then the side that streams, then the side that is hashed. */
  private static String shape(String sql) throws SQLException {
    return NODE.matcher(plan(sql))
        .results()
        .map(node -> node.group(1) != null ? node.group(1) : node.group(2))
        .collect(Collectors.joining(" "));
  }

  @Test
  void theLargestTableStreamsPastTheMostSelectiveFirst() throws SQLException {
    String star =
        "SELECT sum(price) FROM days d, items i, sales s WHERE s.day = d.day AND s.item = i.item";
    assertEquals("inner inner sales items days", shape(star + " AND brand < 20 AND year < 2"));
    assertEquals("inner inner sales days items", shape(star + " AND brand < 90 AND year = 1"));
  }

  @Test
  void anOuterJoinHashesItsSmallerSide() throws SQLException {
    String many = "(SELECT * FROM sales WHERE id < 12000) s";
    assertEquals(
        "right sales items", shape("SELECT * FROM items LEFT JOIN " + many + " USING (item)"));
    assertEquals("full sales items", shape("SELECT * FROM items FULL JOIN sales USING (item)"));
  }

  @Test
  void aSelectiveInnerJoinOvertakesAnOuterOne() throws SQLException {
    assertEquals(
        "left inner sales items days",
        shape(
            "SELECT * FROM sales LEFT JOIN days USING (day) JOIN items USING (item) WHERE brand < 40"));
  }

  @Test
  void anOuterJoinWhosePaddingALaterJoinDropsIsAnInnerOne() throws SQLException {
    assertEquals(
        "inner sales inner days shops",
        shape(
            "SELECT id FROM sales s LEFT JOIN days d USING (day) JOIN shops p ON p.shop = d.year AND p.shop = 1"));
  }

  @Test
  void aViewThatIsUsedTwiceIsComputedOnce() throws SQLException {
    Sql.execute(
        connection, "CREATE VIEW totals AS SELECT shop, sum(id) AS total FROM sales GROUP BY shop");
    String best = "SELECT shop FROM totals WHERE total = (SELECT max(total) FROM totals%s)";
    assertEquals("sales", shape(best.formatted("")));
    assertEquals("1", Sql.text(connection, best.formatted("")));
    assertEquals("10", Sql.text(connection, best.formatted(" WHERE shop > 1")));
  }

  @Test
  void smallJoinsKeepTheWrittenOrder() throws SQLException {
    assertEquals("inner shops items", shape("SELECT * FROM shops JOIN items ON item = shop"));
  }

  @Test
  void conditionsCrossEqualities() throws SQLException {
    assertTrue(
        plan("SELECT price FROM items i, sales s WHERE i.item = s.item AND i.item IN (3, 4)")
            .contains("table=[sales], filters=[[IN($2, 3, 4)]]"));
  }

  @Test
  void twoTablesJoinByAnEqualityThatOnlyFollowsFromOthers() throws SQLException {
    String plan =
        plan(
            "SELECT 1 FROM items a, items b, shops WHERE a.brand <= b.brand AND a.item = shop AND b.item = shop");
    assertFalse(plan.contains("condition=[<="), plan);
  }

  @Test
  void aConditionDoesNotCrossToValuesThatAreEqualButNotTheSame() throws SQLException {
    Sql.execute(
        connection,
        "CREATE TABLE tenths AS SELECT item::numeric(9, 1) AS x FROM items",
        "CREATE TABLE wholes AS SELECT item::numeric AS x FROM sales");
    assertEquals(
        "15",
        Sql.text(
            connection,
            "SELECT count(*) FROM tenths t, wholes w WHERE t.x = w.x AND t.x::text = '5.0'"));
  }

  @Test
  void anOrAcrossTablesThinsEach() throws SQLException {
    String plan =
        plan(
            """
            SELECT price FROM items i, sales s
            WHERE (i.item = s.item AND brand = 1 AND price < 5) OR (s.item = i.item AND brand = 2 AND price > 9)
            """);
    assertTrue(plan.contains("table=[items], filters=[[OR(=($1, 1), =($1, 2))]]"), plan);
    assertTrue(plan.contains("table=[sales], filters=[[OR(<($4, 5), >($4, 9))]]"), plan);
  }

  @Test
  void aWithItemComputesOnlyWhatItsReadersWant() throws SQLException {
    String plan =
        plan(
            """
            WITH w AS (SELECT shop, item, sum(price) AS total, max(day) FROM sales GROUP BY 1, 2)
            SELECT a.total FROM w a JOIN w b USING (item) WHERE a.shop = 1 AND b.shop = 2
            """);
    assertTrue(plan.contains("table=[sales], filters=[[OR(=($3, 1), =($3, 2))]]"), plan);
    assertFalse(plan.contains("max"), plan);
  }

  @Test
  void aTableThatFailsIsNotReadWhereTheWrittenOrderWouldNot() throws SQLException {
    String join =
        "SELECT count(x) FROM %s JOIN (SELECT id, 1 / (id - 1) AS x FROM sales) f USING (id)";
    assertEquals("inner sales nothing", shape(join.formatted("nothing")));
    assertEquals("0", Sql.text(connection, join.formatted("nothing")));
    assertEquals(
        "22012", Sql.state(connection, join.formatted("(SELECT shop AS id FROM shops) s")));
    // A change cannot be run a second time.
    String change = "INSERT INTO nothing " + join.formatted("nothing");
    assertEquals("inner nothing sales", shape(change).substring("nothing ".length()));
  }

  @Test
  void aPreparedPlanFollowsTheSizesOfItsTables() throws SQLException {
    Sql.execute(connection, "CREATE TABLE growing AS SELECT 2 AS shop UNION ALL SELECT 1");
    try (PreparedStatement query =
        connection.prepareStatement("SELECT shop FROM shops JOIN growing USING (shop) LIMIT 1")) {
      assertEquals(List.of("1"), Sql.rows(query.executeQuery()));
      Sql.execute(connection, "INSERT INTO growing SELECT shop FROM sales");
      // The large table now streams, so its first row comes first.
      assertEquals(List.of("2"), Sql.rows(query.executeQuery()));
    }
  }

  @Test
  void aKeyedJoinKeepsItsSearches() throws SQLException {
    Sql.execute(
        connection,
        "CREATE TABLE keyed AS SELECT * FROM sales",
        "CREATE UNIQUE INDEX ON keyed (id)");
    String sql = "SELECT b.price FROM keyed a JOIN keyed b ON b.id = a.item WHERE a.id = 5";
    assertTrue(plan(sql).matches(".*\\(= 5\\).*FOR left1.*"), plan(sql));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 64, 150})
  void manyTablesInAnyOrderBuildNoCrossProduct(int count) throws SQLException {
    List<String> tables = new ArrayList<>(List.of("sales"));
    List<String> links = new ArrayList<>(List.of("sales.id = t1.shop"));
    for (int i = 1; i < count; i++) {
      tables.add("shops t" + i);
      links.add("t%d.shop = t%d.shop".formatted(i, Math.max(1, i / 2)));
    }
    Collections.shuffle(tables, new Random(count));
    Collections.shuffle(links, new Random(count));
    String sql =
        "SELECT count(*) FROM "
            + String.join(", ", tables)
            + " WHERE "
            + String.join(" AND ", links);
    assertFalse(plan(sql).contains("condition=[true]"));
    assertEquals("10", Sql.text(connection, sql));
  }
}
