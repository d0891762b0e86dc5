package org.patois.testdata.plans;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** Seeded tables of awkward values, indexes on them, and statements that such indexes may serve. */
final class RandomSearches {
  private static final List<String> TABLES = List.of("t", "u");
  private static final int ROWS = 330;
  private static final int IDS = 1000;

  private final Random random;
  private final boolean sqlite;
  private final boolean postgres;
  private final List<Integer> unusedIds = new ArrayList<>();

  /** The columns that this set of indexes favours, so that statements often meet one. */
  private final List<String> favourites = new ArrayList<>();

  private final List<String> predicates = new ArrayList<>();
  private List<Object> parameters = new ArrayList<>();
  private int aliases;

  /** A statement and its parameters. */
  record Search(String sql, List<Object> parameters) {}

  RandomSearches(long seed, String profile) {
    random = new Random(seed);
    sqlite = profile.equals("sqlite");
    postgres = profile.equals("postgresql");
    for (int id = 0; id < 10 * IDS; id++) {
      unusedIds.add(id);
    }
    if (random.nextInt(3) == 0) {
      Collections.shuffle(unusedIds.subList(0, IDS), random);
    }
    for (int i = 0; i < 3; i++) {
      favourites.add(anyKey());
    }
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private String several(int most, String separator, Supplier<String> part) {
    StringJoiner parts = new StringJoiner(separator);
    for (int count = 1 + random.nextInt(most); count > 0; count--) {
      parts.add(part.get());
    }
    return parts.toString();
  }

  /**
   * The tables and their rows. Under SQLite the key is part of the table, as it orders the scan.
   */
  List<String> tables() {
    List<String> statements = new ArrayList<>();
    for (String table : TABLES) {
      statements.add(
          "CREATE TABLE "
              + table
              + (sqlite
                  ? " (id INTEGER PRIMARY KEY, a INT, b INT, h INT, n, f REAL, s TEXT, v TEXT COLLATE NOCASE)"
                      + pick("", "", "", " WITHOUT ROWID")
                  : " (id int4, a int4, b int8, h int2, n numeric, f float8, s text, v varchar(9))"));
      StringJoiner rows = new StringJoiner(", ");
      for (int i = table.equals("t") || oneIn(2) ? ROWS : 12; i > 0; i--) {
        rows.add(row());
      }
      statements.add("INSERT INTO " + table + " VALUES " + rows);
    }
    return statements;
  }

  private String row() {
    StringJoiner row = new StringJoiner(", ", "(", ")").add(unusedIds.remove(0).toString());
    for (String column : List.of("a", "b", "h", "n", "f", "s", "v")) {
      row.add(literal(column));
    }
    return row.toString();
  }

  List<String> indexes() {
    List<String> statements = new ArrayList<>();
    for (String table : TABLES) {
      if (!sqlite) {
        statements.add("CREATE UNIQUE INDEX " + table + "_id ON " + table + " (id)");
      }
      for (int i = 0; i < 5; i++) {
        String predicate = oneIn(4) ? predicate() : null;
        statements.add(
            "CREATE INDEX %s_%d ON %s (%s)%s"
                .formatted(
                    table,
                    i,
                    table,
                    several(3, ", ", this::indexKey),
                    predicate == null ? "" : " WHERE " + predicate.replace("@", "")));
        if (predicate != null) {
          predicates.add(predicate);
        }
      }
    }
    return statements;
  }

  private String predicate() {
    return pick(
        "@a > 20",
        "@a <= 20",
        "@h = 1",
        "@h IN (0, 1)",
        "@h <> 2",
        "@s IS NOT NULL",
        "@b IS NULL",
        "@a BETWEEN 5 AND 30",
        "(@h = 0 OR @a >= 9)",
        "@s LIKE 'a%'");
  }

  private String indexKey() {
    String key = key().replace("@", "");
    return (key.length() > 2 && !key.contains("COLLATE") ? "(" + key + ")" : key)
        + pick("", "", " DESC")
        + (postgres ? pick("", "", " NULLS FIRST", " NULLS LAST") : "");
  }

  /** An expression, with {@code @} before each column. */
  private String anyKey() {
    if (oneIn(5)) {
      String collated =
          sqlite
              ? pick(
                  "@s COLLATE NOCASE", "@s COLLATE RTRIM", "@v COLLATE BINARY", "@n COLLATE NOCASE")
              : postgres ? pick("@s COLLATE \"C\"", "@s COLLATE \"unicode\"") : "@s";
      return pick("lower(@s)", "@a + 1", collated, collated);
    }
    return "@" + pick("id", "a", "a", "b", "h", "n", "f", "s", "v");
  }

  private String key() {
    return oneIn(5) ? anyKey() : favourites.get(random.nextInt(favourites.size()));
  }

  private static String columnOf(String key) {
    return key.replaceFirst(".*@(\\w+).*", "$1");
  }

  private static boolean isText(String key) {
    return List.of("s", "v").contains(columnOf(key));
  }

  private String text() {
    return pick("a", "A", "ab", "aB", "b", "é", "1", "12", "_", "z", "\uFFEE", "😀", "")
        + pick("", "", "a", "B", " ", "%", "c", "2");
  }

  private int number(String column) {
    return random.nextInt(
        switch (column) {
          case "id" -> 2 * ROWS;
          case "a" -> 60;
          case "b" -> 200;
          case "h" -> 3;
          default -> 25;
        });
  }

  private String literal(String column) {
    if (oneIn(12)) {
      return "NULL";
    } else if (sqlite && oneIn(column.equals("n") ? 3 : 12)) {
      return pick("'" + text() + "'", "x'6162'", "x'31'", "12", "1.0", "-1.5", "'1'", "9e999");
    } else if (isText("@" + column)) {
      return "'" + text() + "'";
    } else if (column.equals("n") || column.equals("f")) {
      return !sqlite && oneIn(8)
          ? pick("'NaN'", "'-0'", "'0'", "'Infinity'", "'-Infinity'")
          : number(column) + pick("", ".0", ".00", ".5");
    }
    return Integer.toString(number(column));
  }

  private String parameter(Object value) {
    parameters.add(value);
    return "?";
  }

  private String value(String key) {
    String column = columnOf(key);
    if (oneIn(2)) {
      return literal(column);
    } else if (isText(key)) {
      return parameter(text());
    }
    int number = number(column);
    return switch (random.nextInt(12)) {
      case 0 -> "CAST(" + parameter(oneIn(4) ? "x" : Integer.toString(number)) + " AS int)";
      case 1 -> parameter(sqlite ? Integer.toString(number) : BigDecimal.valueOf(number));
      case 2 -> "(SELECT " + pick("min", "max") + "(" + column + ") FROM u)";
      case 3, 4, 5 -> parameter(oneIn(9) ? number + (1L << 32) : number);
      default -> parameter(number);
    };
  }

  private String pattern(String key) {
    boolean glob = sqlite && oneIn(3);
    String pattern =
        text() + (glob ? pick("*", "?", "[ab]*", "") : pick("%", "%", "_", "\\%%", "!%", "%a", ""));
    return key
        + (glob ? " GLOB " : " LIKE ")
        + (oneIn(2) ? parameter(pattern) : "'" + pattern + "'")
        + (!glob && oneIn(5) ? " ESCAPE '!'" : "");
  }

  private String comparison() {
    return pick(" < ", " <= ", " > ", " >= ");
  }

  private String condition(String table, int depth) {
    String key = key();
    String other = key();
    String condition =
        switch (random.nextInt(depth > 0 ? 19 : 14)) {
          case 0, 1, 2 -> key + " = " + value(key);
          case 3, 4 -> key + comparison() + value(key);
          case 5 -> value(key) + pick(comparison(), " = ", " <> ") + key;
          case 6 -> key + " BETWEEN " + value(key) + " AND " + value(key);
          case 7 ->
              key
                  + (oneIn(2)
                      ? pick(" IS NULL", " IS NOT NULL")
                      : " IS NOT DISTINCT FROM " + value(key));
          case 8 -> key + " IN (" + several(10, ", ", () -> value(key)) + ")";
          case 9 ->
              "(%s, %s)%s(%s, %s)"
                  .formatted(key, other, pick(comparison(), " = "), value(key), value(other));
          case 10 -> pattern(isText(key) || sqlite ? key : "@s");
          case 11 -> predicates.isEmpty() ? predicate() : pick(predicates.toArray(String[]::new));
          case 12 ->
              sqlite
                  ? "@h = " + value("@h")
                  : key + " = ANY (ARRAY[" + several(3, ", ", () -> value(key)) + "])";
          case 13 -> oneIn(3) ? "100 / @a > 2" : "@a" + pick(comparison(), " = ") + value("@a");
          case 14, 15 ->
              "(" + conditions(table, depth - 1) + " OR " + conditions(table, depth - 1) + ")";
          case 16 -> inQuery(key, other);
          case 17 -> pick("", "NOT ") + "EXISTS (" + correlated("1", table, "") + ")";
          default -> "NOT (" + condition(table, 0) + ")";
        };
    return of(table, condition);
  }

  private static String of(String table, String expression) {
    return expression.replace("@", table + ".");
  }

  private String inQuery(String key, String other) {
    String keys = oneIn(3) ? key + ", " + other : key;
    String alias = "q" + aliases++;
    return "(%s) IN (SELECT %s FROM %s %s WHERE %s)"
        .formatted(keys, of(alias, keys), pick("t", "u"), alias, condition(alias, 0));
  }

  private String conditions(String table, int depth) {
    return several(2, " AND ", () -> condition(table, depth));
  }

  private String link(String one, String other) {
    String key = key();
    String partner =
        oneIn(2) ? key : isText(key) ? pick("@s", "@v") : pick("@id", "@a", "@b", "@n");
    String operator = oneIn(8) ? pick(comparison(), " IS NOT DISTINCT FROM ") : " = ";
    return oneIn(2)
        ? of(one, key) + operator + of(other, partner)
        : of(other, key) + operator + of(one, partner);
  }

  private String links(String one, String other) {
    return several(2, pick(" AND ", " AND ", " AND ", " OR "), () -> link(one, other));
  }

  private String correlated(String result, String outer, String end) {
    String alias = "q" + aliases++;
    return "SELECT %s FROM %s %s WHERE %s%s%s"
        .formatted(
            of(alias, result),
            pick("t", "u"),
            alias,
            links(alias, outer),
            oneIn(2) ? " AND " + condition(alias, 0) : "",
            of(alias, end));
  }

  private String order() {
    String direction = pick("", " DESC");
    return " ORDER BY "
        + several(
            3,
            ", ",
            () ->
                (oneIn(6) ? "@id" : key())
                    + (oneIn(5) ? pick("", " DESC") : direction)
                    + (oneIn(6) ? pick(" NULLS FIRST", " NULLS LAST") : ""));
  }

  private String limit() {
    return postgres && oneIn(8)
        ? " FETCH FIRST 3 ROWS WITH TIES"
        : " LIMIT " + pick("1", "2", "5", "20", "40") + pick("", "", " OFFSET 3");
  }

  private String extremes() {
    return sqlite && oneIn(3)
        ? "@id, " + pick("min(", "max(") + key() + ")"
        : several(
            2,
            ", ",
            () -> pick("min(", "max(") + key() + ")" + (oneIn(9) ? " FILTER (WHERE @h = 1)" : ""));
  }

  private String where(String table) {
    return oneIn(4) ? "" : " WHERE " + conditions(table, 1);
  }

  private String source() {
    return switch (random.nextInt(12)) {
      case 0 -> "(SELECT * FROM t UNION ALL SELECT * FROM u)";
      case 1 ->
          "(SELECT min(id) AS id, a, count(*) AS b, h, n, max(f) AS f, s, min(v) AS v FROM t GROUP BY a, h, n, s)";
      case 2 -> "(SELECT * FROM u ORDER BY b, id LIMIT 4)";
      default -> pick("t", "u");
    };
  }

  private String joins() {
    String kind =
        pick(
            " JOIN ",
            " JOIN ",
            " JOIN ",
            " LEFT JOIN ",
            " LEFT JOIN ",
            " RIGHT JOIN ",
            " FULL JOIN ");
    String from = source() + " x" + kind + source() + " y ON " + links("x", "y");
    if (oneIn(4)) {
      from += " AND " + condition(pick("x", "y"), 0);
    }
    boolean third = oneIn(4);
    if (third) {
      from += pick(" JOIN ", " LEFT JOIN ") + "t z ON z.id = " + pick("x.b", "y.a", "y.id");
    }
    return " FROM " + from + where(third && oneIn(2) ? "z" : pick("x", "y"));
  }

  private Search search(Supplier<String> sql) {
    parameters = new ArrayList<>();
    return new Search(sql.get(), parameters);
  }

  Search query() {
    return search(
        () ->
            switch (random.nextInt(13)) {
              case 0, 1 -> "SELECT * FROM t WHERE " + conditions("t", 2);
              case 2, 3, 4 -> "SELECT id FROM t" + where("t") + of("t", order()) + limit();
              case 5, 6 -> "SELECT " + of("t", extremes()) + " FROM t" + where("t");
              case 7, 8 -> "SELECT x.id, y.id" + joins() + " LIMIT 400";
              case 9 -> "SELECT x.id, y.id" + joins() + of(pick("x", "y"), order()) + limit();
              case 10 ->
                  "SELECT "
                      + of(pick("x", "y"), oneIn(2) ? extremes() : "count(*), sum(@a)")
                      + joins();
              case 11 ->
                  "SELECT ("
                      + correlated("@id", "t", order() + " LIMIT 1")
                      + ") FROM t"
                      + where("t");
              default ->
                  "SELECT ("
                      + correlated(pick("min(", "max(", "count(") + key() + ")", "t", "")
                      + ") FROM t"
                      + where("t");
            });
  }

  Search change() {
    String column = pick("a", "b", "h", "n", "f", "s", "v");
    String assignment = "UPDATE t SET " + column + " = ";
    return search(
        () ->
            switch (random.nextInt(postgres ? 6 : 5)) {
              case 0 -> "INSERT INTO t VALUES " + several(9, ", ", this::row) + " RETURNING id";
              case 1 -> "DELETE FROM t WHERE " + condition("t", 1) + " AND id % 9 = 0 RETURNING id";
              case 2, 3 ->
                  assignment
                      + literal(column)
                      + " WHERE "
                      + condition("t", 1)
                      + " AND id % 3 = 0 RETURNING id";
              case 4 ->
                  assignment
                      + "u."
                      + column
                      + " FROM u WHERE "
                      + link("t", "u")
                      + " AND "
                      + condition("u", 0)
                      + " AND t.id % 4 = 0 RETURNING t.id";
              default ->
                  "MERGE INTO t USING (SELECT * FROM u WHERE "
                      + condition("u", 0)
                      + ") u ON t.id = u.id - 300 WHEN MATCHED THEN UPDATE SET a = u.a WHEN NOT MATCHED THEN DO NOTHING RETURNING t.id";
            });
  }
}
