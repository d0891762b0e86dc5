package org.patois.testdata.plans;

import java.util.List;
import java.util.Random;

/**
 * Seeded queries over tables of several chunks. Every source and operator gives the same columns: a
 * nearly unique id, a key k of few values, a decimal d, a float x and a text s.
 */
final class RandomReports {
  /** The later chunks of facts have other layouts than the first, and some have deleted rows. */
  static final String[] SETUP = {
    "CREATE TABLE facts (id bigint, k int, d numeric, x double precision, s text)",
    """
    INSERT INTO facts WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 21000)
    SELECT CASE WHEN i > 17000 AND i % 50 = 0 THEN CAST(i AS bigint) * 900000000000 ELSE i - i % 7 % 3 END,
      CASE WHEN i > 5000 THEN nullif(i * 7919 % 61 - 9, 3) ELSE i % 40 END,
      CASE WHEN i BETWEEN 9000 AND 9100 THEN 1.5 ELSE nullif(i * 31 % 900, 5) * 0.25 END,
      CAST(nullif(i * 37 % 257 - 128, 5) AS double precision) / 7,
      CASE WHEN i BETWEEN 8193 AND 12288 THEN 'u' || CAST(i AS text)
        ELSE 'g' || CAST(nullif(i * 13 % 97, 8) AS text) END
    FROM n""",
    "DELETE FROM facts WHERE id BETWEEN 13000 AND 13900 AND k > 20",
    "CREATE TABLE dims AS SELECT id, k, d, x, s FROM facts WHERE id < 90 OR id BETWEEN 8190 AND 8200",
    "CREATE TABLE wide AS SELECT id * 3 AS id, k, d, x, s FROM facts WHERE id BETWEEN 3000 AND 8500"
  };

  private static final String COLUMNS = "a.id, a.k, a.d, a.x, a.s";

  private final Random random;

  RandomReports(long seed) {
    random = new Random(seed);
  }

  String query() {
    return rows(1 + random.nextInt(3));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String source(int depth) {
    return depth == 0 ? pick("facts", "facts", "wide", "dims") : "(" + rows(depth) + ")";
  }

  private String condition(String table) {
    String one =
        pick(
            "#k > 30",
            "#k BETWEEN -3 AND 7",
            "#k IN (1, 2, 3, 50)",
            "#k IS NULL",
            "#k % 3 = 1",
            "#id < 4100",
            "20000 <= #id",
            "#id % 16 = 0",
            "#d = 1.50",
            "#d < 20.125",
            "#d >= 200",
            "#d * 2 > #k",
            "#x > 9",
            "#s = 'g5'",
            "#s LIKE '%1%7%'",
            "#s LIKE '%u91_2%'",
            "#s NOT LIKE 'u10%5'",
            "#s LIKE '%012%'",
            "#s >= 'g8'",
            "length(#s) = 2",
            "coalesce(#s, 'g1') IN ('g1', 'u9000')",
            "#k > (SELECT avg(k) FROM dims)");
    String own = one.replace("#", table + ".");
    return random.nextInt(3) > 0
        ? own
        : "(" + own + pick(" AND ", " OR ", " OR ") + condition(table) + ")";
  }

  private String rows(int depth) {
    String from = " FROM " + source(depth - 1) + " a";
    String input = from + (random.nextBoolean() ? "" : " WHERE " + condition("a"));
    return switch (random.nextInt(11)) {
      case 0 ->
          "SELECT a.id + 1 AS id, %s AS k, %s AS d, -a.x AS x, %s AS s%s"
              .formatted(
                  pick("a.k", "abs(a.k)", "length(a.s)", "7"),
                  pick("a.d", "a.d * 3", "CASE WHEN a.k > 9 THEN a.d ELSE 0 END"),
                  pick("a.s", "upper(a.s)", "substr(a.s, 1, 2)"),
                  input);
      case 1, 2, 3 -> join(from, depth);
      case 4, 5 -> group(input);
      case 6 -> "SELECT " + COLUMNS + from + " WHERE " + subQuery(depth);
      case 7 ->
          "SELECT %s%s ORDER BY %s%s"
              .formatted(COLUMNS, input, order(), pick("", " LIMIT 9", " LIMIT 5000 OFFSET 3"));
      case 8 -> window(input);
      case 9 ->
          "WITH w AS (SELECT %s%s) SELECT a.id, b.k, a.d, b.x, a.s FROM w a JOIN %s b ON a.id = b.id + 1"
              .formatted(
                  COLUMNS, input, "(SELECT id, max(k) AS k, min(x) AS x FROM w GROUP BY id)");
      default -> {
        String columns =
            pick(COLUMNS, "a.k AS id, a.k, a.k * 0.5 AS d, CAST(a.k AS float) AS x, a.s");
        yield "SELECT %s%s%s %s SELECT %s FROM %s a"
            .formatted(
                pick("", "DISTINCT "),
                columns,
                input,
                pick("UNION ALL", "UNION", "INTERSECT", "EXCEPT", "INTERSECT ALL", "EXCEPT ALL"),
                columns,
                source(0));
      }
    };
  }

  /** Keys of few values join only a small table, so that no result grows too large. */
  private String join(String from, int depth) {
    boolean small = random.nextBoolean();
    String on =
        small
            ? pick(
                "a.k = b.id",
                "a.k = b.k",
                "a.s = b.s",
                "a.d = b.d",
                "a.x = b.x",
                "a.k < b.id - 8170 AND a.k > 25")
            : pick("a.id = b.id", "a.id = b.id + 97 AND a.s = b.s", "a.id = b.id AND a.k = b.k");
    String right =
        small
            ? "dims"
            : depth > 1
                ? "(" + group(" FROM " + source(depth - 2) + " a", "a.id") + ")"
                : source(0);
    return "SELECT a.id, b.k, %s.d, a.x, b.s%s %s JOIN %s b ON %s%s%s"
        .formatted(
            pick("a", "b"),
            from,
            pick("INNER", "INNER", "LEFT", "RIGHT", "FULL"),
            right,
            on,
            pick("", "", " AND a.x < b.x", " AND " + condition("b")),
            pick("", " WHERE " + condition("a")));
  }

  private String group(String input) {
    return group(
        input, pick("a.id", "a.k", "a.s", "a.d", "a.k, a.s", "a.x", "", "ROLLUP (a.k, a.s)"));
  }

  private String group(String input, String keys) {
    return "SELECT %s AS id, %s AS k, %s AS d, %s AS x, %s AS s%s%s"
        .formatted(
            keys.equals("a.id") ? "a.id" : pick("count(*)", "max(a.id)", "count(DISTINCT a.s)"),
            keys.contains("a.k") ? "a.k" : pick("min(a.k)", "count(a.k) FILTER (WHERE a.x > 0)"),
            pick(
                "sum(a.d)",
                "sum(a.id)",
                "min(a.d)",
                "avg(a.d)",
                "sum(a.d * a.k) FILTER (WHERE a.k > 4)"),
            pick("sum(a.x)", "max(a.x)", "CAST(avg(a.k) AS float)", "CAST(count(*) AS float)"),
            keys.contains("a.s")
                ? "a.s"
                : pick("min(a.s)", "max(a.s)", "substr(string_agg(a.s, ''), 1, 12)"),
            input,
            keys.isEmpty() ? "" : " GROUP BY " + keys);
  }

  private String subQuery(int depth) {
    String inner = " FROM " + source(random.nextInt(depth)) + " b WHERE " + condition("b");
    String test =
        pick(
            "EXISTS (SELECT 1" + inner + " AND b.id = a.id)",
            "NOT EXISTS (SELECT 1" + inner + " AND b.id = a.k AND b.k <> a.k)",
            "EXISTS (SELECT 1 FROM dims b WHERE b.k = a.k AND b.x > a.x)",
            "a.id IN (SELECT b.id" + inner + ")",
            "a.k NOT IN (SELECT b.k" + inner + ")",
            "a.d > (SELECT avg(b.d)" + inner + " AND b.id = a.id)",
            "(SELECT count(*)" + inner + " AND b.id = a.id) <> 1");
    return test + pick("", "", " OR a.k = 7", " AND " + condition("a"));
  }

  private String order() {
    List<String> keys = List.of("a.k", "a.d", "a.x", "a.s", "a.id", "a.k % 4");
    String key =
        keys.get(random.nextInt(keys.size()))
            + pick("", " DESC")
            + pick("", " NULLS FIRST", " NULLS LAST");
    return random.nextBoolean() ? key : key + ", " + order();
  }

  private String window(String input) {
    String over = pick("", "PARTITION BY a.k ", "PARTITION BY a.s, a.k ") + "ORDER BY " + order();
    String frame =
        pick("", " ROWS 3 PRECEDING", " ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING");
    return "SELECT %s OVER (%s) AS id, %s OVER (%s%s) AS k, %s OVER (%s) AS d, a.x, %s AS s%s"
        .formatted(
            pick("row_number()", "rank()", "dense_rank()"),
            over,
            pick("count(a.k)", "max(a.k)", "count(*)"),
            over,
            frame,
            pick("sum(a.d)", "avg(a.d)", "min(a.d)"),
            pick(over, "PARTITION BY a.k"),
            pick("a.s", "lag(a.s) OVER (" + over + ")"),
            input);
  }
}
