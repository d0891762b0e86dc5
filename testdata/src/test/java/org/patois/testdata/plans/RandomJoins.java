package org.patois.testdata.plans;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Draws joins of tables that are large enough to be ordered by cost. Each relation has the key id,
 * the columns p and q that refer to keys, a small number n, and a text s.
 */
final class RandomJoins {
  private static final List<String> TABLES = List.of("huge", "large", "medium", "small", "empty");
  private static final int[] SIZES = {6_000, 1_500, 200, 12, 0};

  private final Random random;
  private int aliases;

  RandomJoins(long seed) {
    this.random = new Random(seed);
  }

  static List<String> setUp() {
    List<String> statements = new ArrayList<>();
    for (int i = 0; i < SIZES.length; i++) {
      statements.add(
          "CREATE TABLE %s (id int %s, p int, q int, n int, s text)"
              .formatted(TABLES.get(i), i % 2 == 0 ? "" : "PRIMARY KEY"));
      statements.add(
          """
          INSERT INTO %s WITH RECURSIVE up(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM up WHERE i < %d)
          SELECT i, nullif(i * 7 %% 211, 3), nullif(i * 13 %% 1601, 13), nullif(i %% 11, 10),
            CASE i %% 5 WHEN 0 THEN 'a' WHEN 1 THEN 'A' WHEN 2 THEN 'ab' WHEN 3 THEN 'b' END
          FROM up WHERE i <= %2$d
          """
              .formatted(TABLES.get(i), SIZES[i]));
    }
    return statements;
  }

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String any(List<String> scope) {
    return scope.get(random.nextInt(scope.size()));
  }

  private String table() {
    return random.nextInt(40) == 0 ? "empty" : TABLES.get(random.nextInt(TABLES.size() - 1));
  }

  String query() {
    aliases = 0;
    boolean shares = random.nextInt(4) == 0;
    String with = shares ? "WITH w AS (" + derived() + ") " : "";
    List<String> scope = new ArrayList<>();
    String from = from(scope, shares);
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
    for (int i = random.nextInt(4); i > 0; i--) {
      where.add(condition(scope));
    }
    // Sums of products tell whether the same rows were paired.
    StringJoiner sums = new StringJoiner(", ", "SELECT count(*), ", "");
    for (String alias : scope) {
      sums.add("sum(%s.id * coalesce(%s.n + 1, 17))".formatted(alias, any(scope)));
    }
    return with + sums + " FROM " + from + where;
  }

  private String from(List<String> scope, boolean shares) {
    StringBuilder from = new StringBuilder();
    for (int i = 0, count = 2 + random.nextInt(5); i < count; i++) {
      String own = "t" + aliases++;
      String relation =
          shares && random.nextBoolean()
              ? "w"
              : random.nextInt(5) == 0 ? "(" + derived() + ")" : table();
      if (i > 0) {
        from.append(
            pick(
                " JOIN ",
                " JOIN ",
                " JOIN ",
                " JOIN ",
                " LEFT JOIN ",
                pick(" LEFT JOIN ", " RIGHT JOIN ", " FULL JOIN ")));
      }
      from.append(relation).append(" AS ").append(own);
      String link = i == 0 ? "" : " ON " + link(own, any(scope));
      scope.add(own);
      from.append(link).append(i > 0 && random.nextInt(4) == 0 ? " AND " + condition(scope) : "");
    }
    return from.toString();
  }

  /** One side is a key, so that no result grows much. */
  private String link(String own, String other) {
    return random.nextInt(6) == 0
        ? own + ".q = " + other + ".id"
        : own + ".id = " + other + pick(".id", ".p", ".q", ".q", ".p + 1");
  }

  private String derived() {
    return pick(
            "SELECT q AS id, max(p) AS p, min(id) AS q, max(n) AS n, min(s) AS s FROM %s GROUP BY q",
            "SELECT a.id, b.p, a.q, b.n, a.s FROM %s a JOIN %s b ON b.id = a.p",
            "SELECT a.id, b.p, a.q, b.n, a.s FROM %s a LEFT JOIN %s b ON b.id = a.q",
            "SELECT * FROM %s WHERE n < 3 UNION ALL SELECT * FROM %s WHERE n > 7",
            "SELECT id, p, q, 9 / (n - 11) + n AS n, s FROM %s")
        .formatted(table(), table());
  }

  private String condition(List<String> scope) {
    String a = any(scope);
    String b = any(scope);
    return switch (random.nextInt(10)) {
      case 0, 1 ->
          a + pick(".id", ".p", ".q") + pick(" < 150", " IN (7, 14, 26)", " BETWEEN 9 AND 900");
      case 2 ->
          a + pick(".n = 2", ".n <> 4", ".s = 'a'", ".s LIKE '_b'", ".n IS NULL", ".id IS NULL");
      case 3 -> a + pick(".n = ", ".n <= ", ".id >= ") + b + ".n";
      case 4 -> a + ".s = " + b + ".s";
      case 5 -> "(%s.n = 1 AND %s.s = 'a' OR %1$s.n > 6 AND %2$s.id < 99)".formatted(a, b);
      case 6 -> "(%s.n = %s.n AND %1$s.p < 90 OR %2$s.n = %1$s.n AND %2$s.s > 'a')".formatted(a, b);
      case 7 -> "%s.n > 0 AND 20 / %s.n > 2".formatted(a, pick(a, b));
      case 8 ->
          a
              + pick(".p IN", ".p NOT IN")
              + " (SELECT "
              + pick("id", "p")
              + " FROM "
              + table()
              + " WHERE n = 3)";
      default ->
          pick("", "NOT ")
              + "EXISTS (SELECT 1 FROM small WHERE small.id = %s.n AND small.p > %s.n * 5)"
                  .formatted(a, b);
    };
  }
}
