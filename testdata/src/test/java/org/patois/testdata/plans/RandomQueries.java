package org.patois.testdata.plans;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Draws whole queries that every dialect accepts. Each relation has the columns a, b, d and s. */
final class RandomQueries {
  static final List<String> SETUP =
      List.of(
          "CREATE TABLE t (a int PRIMARY KEY, b int, d numeric, s text)",
          "CREATE TABLE u (a int, b int, d numeric, s text)",
          "INSERT INTO t VALUES (0, 0, 1.0, 'a'), (1, NULL, 1.00, 'A'), (2, 2, NULL, 'ab'), (3, -1, 2.5, NULL), (7, 2, 0, '')",
          "INSERT INTO u VALUES (1, 1, 1, 'a'), (1, 0, 2.50, 'b'), (NULL, 3, -1, 'ab'), (2, NULL, 1.0, 'a'), (2, 2, NULL, '2'), (0, 7, 0.0, NULL)");

  private final Random random;
  private int aliases;

  RandomQueries(long seed) {
    this.random = new Random(seed);
  }

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String alias() {
    return "q" + aliases++;
  }

  String query() {
    aliases = 0;
    return select(3, List.of());
  }

  private String column(List<String> scope, String name) {
    return scope.get(random.nextInt(3) > 0 ? scope.size() - 1 : random.nextInt(scope.size()))
        + "."
        + name;
  }

  private String integer(int depth, List<String> scope) {
    return switch (random.nextInt(depth <= 0 ? 3 : 10)) {
      case 0 -> pick("0", "1", "2", "3");
      case 1, 2, 3 -> column(scope, pick("a", "b"));
      case 4, 5 ->
          "("
              + integer(depth - 1, scope)
              + pick(" + ", " - ", " * ", " % ")
              + column(scope, pick("a", "b"))
              + ")";
      case 6 -> "coalesce(" + integer(depth - 1, scope) + ", " + integer(depth - 1, scope) + ")";
      case 7 ->
          "CASE WHEN "
              + condition(depth - 1, scope)
              + " THEN "
              + integer(depth - 1, scope)
              + " ELSE "
              + integer(0, scope)
              + " END";
      case 8 -> "length(" + column(scope, "s") + ")";
      default ->
          subQuery(
              depth, scope, inner -> pick("max", "min", "count") + "(" + inner + ".b)", "(", ")");
    };
  }

  private String subQuery(
      int depth, List<String> scope, UnaryOperator<String> item, String open, String close) {
    String inner = alias();
    List<String> wider = Stream.concat(scope.stream(), Stream.of(inner)).toList();
    String link =
        inner
            + "."
            + pick("a", "b", "d")
            + pick(" = ", " = ", " < ")
            + column(scope, pick("a", "b", "d"));
    return open
        + "SELECT "
        + item.apply(inner)
        + " FROM "
        + relation(depth - 2)
        + " AS "
        + inner
        + " WHERE "
        + pick(link, link + " AND " + condition(depth - 1, wider), condition(depth - 1, wider))
        + close;
  }

  private String condition(int depth, List<String> scope) {
    String divisor = column(scope, "b");
    return switch (random.nextInt(depth <= 0 ? 6 : 12)) {
      case 0, 1 ->
          integer(depth - 1, scope)
              + pick(" = ", " = ", " < ", " >= ", " <> ", " IS NOT DISTINCT FROM ")
              + integer(depth - 1, scope);
      case 2 -> column(scope, pick("a", "b", "d", "s")) + pick(" IS NULL", " IS NOT NULL");
      case 3 ->
          column(scope, "s")
              + pick(
                  " LIKE 'a%'",
                  " LIKE '%b'", " NOT LIKE '%a%'", " = 'a'", " > " + column(scope, "s"));
      case 4 ->
          column(scope, "d") + pick(" = 1", " > 1.0", " = " + column(scope, "d"), " * 1.5 < 2");
      case 5 ->
          column(scope, "a")
              + pick(" IN", " NOT IN")
              + pick(" (1, 2)", " (0, NULL)", " (1, 2, 4, 5, 6, 7, 8, 9, 10)");
      case 6 -> "(" + divisor + " <> 0 AND 7 % " + divisor + " = 1)";
      case 7, 8 ->
          "("
              + condition(depth - 1, scope)
              + pick(" AND ", " AND ", " OR ")
              + condition(depth - 1, scope)
              + ")";
      case 9 -> "NOT (" + condition(depth - 1, scope) + ")";
      case 10 -> subQuery(depth, scope, inner -> "1", pick("EXISTS (", "NOT EXISTS ("), ")");
      default ->
          subQuery(
              depth,
              scope,
              inner -> inner + ".a",
              column(scope, "b") + pick(" IN (", " NOT IN ("),
              ")");
    };
  }

  private String relation(int depth) {
    return depth <= 0 || random.nextInt(3) == 0
        ? pick("t", "u")
        : "(" + select(depth - 1, List.of()) + ")";
  }

  private String from(int depth, List<String> scope) {
    StringBuilder from = new StringBuilder();
    for (int i = 0, count = 1 + random.nextInt(depth > 1 ? 3 : 2); i < count; i++) {
      String own = alias();
      String table = relation(depth - i) + " AS " + own;
      String link =
          i == 0
              ? ""
              : own + "." + pick("a", "b", "d") + " = " + column(scope, pick("a", "b", "d"));
      scope.add(own);
      String join =
          pick(" JOIN ", " JOIN ", " LEFT JOIN ", " RIGHT JOIN ", " FULL JOIN ", " CROSS JOIN ");
      from.append(i == 0 ? table : join + table);
      if (i > 0 && !join.contains("CROSS")) {
        from.append(" ON ").append(pick(link, link + " AND " + condition(0, scope)));
      }
    }
    return from.toString();
  }

  private String select(int depth, List<String> outer) {
    List<String> scope = new ArrayList<>(outer);
    String body =
        " FROM "
            + from(depth, scope)
            + pick("", " WHERE " + condition(depth, scope), " WHERE " + condition(1, scope));
    String a = column(scope, "a");
    String b = column(scope, "b");
    String rest = column(scope, "d") + " AS d, " + column(scope, "s") + " AS s";
    String plain =
        "SELECT " + integer(2, scope) + " AS a, " + integer(1, scope) + " AS b, " + rest + body;
    return switch (random.nextInt(9)) {
      case 0, 1 ->
          "SELECT "
              + a
              + " AS a, count("
              + pick("*", b, "DISTINCT " + b)
              + ") AS b, sum("
              + column(scope, "d")
              + ") AS d, max("
              + column(scope, "s")
              + ") AS s"
              + body
              + " GROUP BY "
              + a
              + pick("", " HAVING " + a + " > 0", " HAVING min(" + b + ") < 2");
      case 2 ->
          "SELECT "
              + a
              + " AS a, "
              + pick("rank()", "count(*)", "max(" + b + ")")
              + " OVER (PARTITION BY "
              + a
              + " ORDER BY "
              + b
              + ") AS b, "
              + rest
              + body;
      case 3 ->
          plain
              + pick(" UNION ALL", " UNION", " EXCEPT", " INTERSECT")
              + " SELECT * FROM "
              + relation(depth - 1)
              + " AS "
              + alias();
      case 4 -> plain + " ORDER BY 1, 2 DESC, 3, 4 LIMIT " + pick("2", "4 OFFSET 1");
      case 5 ->
          "WITH w AS ("
              + plain
              + ") SELECT "
              + pick("* FROM w", "x.* FROM w AS x JOIN w AS y ON x.a = y.b", "DISTINCT * FROM w");
      default -> plain;
    };
  }
}
