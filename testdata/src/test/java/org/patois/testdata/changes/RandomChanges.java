package org.patois.testdata.changes;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Statements that change the tables of a schema, with outcomes that the engine specifies. SQLite is
 * kept from its indexes, so that it takes rows in the order of their keys. PostgreSQL takes them in
 * any order, so it gets computed values only for one row at a time.
 */
final class RandomChanges {
  /**
   * A statement.
   *
   * @param anyOrder whether the order of its rows is open, and with it which error comes first
   */
  record Change(String sql, boolean anyOrder) {}

  private final Dice dice;
  private final RandomSchema schema;
  private final boolean sqlite;

  RandomChanges(Dice dice, RandomSchema schema, boolean sqlite) {
    this.dice = dice;
    this.schema = schema;
    this.sqlite = sqlite;
  }

  /** The next change. Inserts come first, so that the others find rows. */
  Change next(boolean early) {
    RandomSchema.Relation target =
        dice.pick(!sqlite && !early && dice.oneIn(4) ? schema.views : schema.tables);
    int kind = early ? 0 : dice.below(10);
    String returning =
        dice.maybe(
            2, " RETURNING " + dice.pick("*", "a, b + d", target.hasRowId() ? "rowid, c" : "c"));
    if (kind == 4 && !sqlite && dice.oneIn(2)) {
      return new Change(move(target) + returning, true);
    } else if (kind == 9 && sqlite && dice.oneIn(2)) {
      return new Change(
          (dice.oneIn(2)
                  ? "DELETE FROM " + target.name()
                  : "UPDATE " + target.name() + " SET " + assignments(this::computed))
              + returning
              + " ORDER BY +d DESC, "
              + (target.hasRowId() ? "rowid" : "a, b, c")
              + " LIMIT 1",
          false);
    } else if (kind < 5) {
      return new Change(insert(target) + returning, false);
    } else if (kind < 8) {
      return new Change(update(target) + returning + inKeyOrder(target), !sqlite);
    } else if (kind == 8 && !sqlite && dice.oneIn(2)) {
      return new Change(merge(target) + returning, true);
    }
    String using =
        sqlite || dice.oneIn(2)
            ? where()
            : " USING (VALUES (" + dice.below(6) + "), (1)) s (x) WHERE d = x";
    return new Change(
        "DELETE FROM "
            + target.name()
            + (sqlite ? " NOT INDEXED" : "")
            + using
            + returning
            + inKeyOrder(target),
        !sqlite);
  }

  /** A change of a table's definition, which rewrites the table. The number makes its names new. */
  Change redefinition(int number) {
    String table = dice.pick(schema.tables).name();
    return new Change(
        dice.oneIn(2)
            ? "CREATE UNIQUE INDEX i%d ON %s (%s)"
                .formatted(number, table, dice.pick("b, d", "c, a", "(a + b)"))
            : "ALTER TABLE %s ADD COLUMN x%d int DEFAULT 1".formatted(table, number),
        true);
  }

  private String move(RandomSchema.Relation target) {
    return "WITH gone AS (DELETE FROM %s%s RETURNING a, b, c, d) INSERT INTO %s (a, b, c, d) SELECT * FROM gone ORDER BY a, b, c, d"
        .formatted(dice.pick(schema.tables).name(), where(), target.name());
  }

  /** NOT INDEXED has no effect on a table without a rowid, but LIMIT has SQLite go by its key. */
  private String inKeyOrder(RandomSchema.Relation target) {
    return sqlite && !target.hasRowId() ? " LIMIT -1" : "";
  }

  private String resolution() {
    return sqlite
        ? dice.maybe(
            2,
            " OR "
                + dice.pick("REPLACE", "REPLACE", "IGNORE", "IGNORE", "FAIL", "ABORT", "ROLLBACK"))
        : "";
  }

  private String value(String column) {
    if (dice.oneIn(8)) {
      return "NULL";
    } else if (column.equals("c")) {
      return sqlite
          ? dice.pick("'x'", "'X'", "'y'", "1", "'1'", "1.0", "'2'", "2.5")
          : dice.pick("'x'", "'X'", "'y'", "'x '", "'1'", "'2'");
    }
    return dice.oneIn(8)
        ? dice.pick("'" + dice.below(6) + "'", dice.below(6) + ".0")
        : "" + dice.below(6);
  }

  private String insert(RandomSchema.Relation target) {
    List<String> columns =
        dice.oneIn(2) ? RandomSchema.COLUMNS : dice.some(RandomSchema.COLUMNS, 4);
    StringJoiner rows = new StringJoiner(", ", "VALUES ", "");
    for (int i = dice.oneIn(2) ? 1 : 1 + dice.below(3); i > 0; i--) {
      rows.add(
          columns.stream()
              .map(column -> !sqlite && dice.oneIn(10) ? "DEFAULT" : value(column))
              .collect(Collectors.joining(", ", "(", ")")));
    }
    String list = String.join(", ", columns);
    String source =
        dice.oneIn(8)
            ? "SELECT "
                + list
                + " FROM "
                + dice.pick(schema.tables).name()
                + where()
                + " ORDER BY a, b, c, d"
                + (sqlite ? ", c COLLATE BINARY, typeof(c)" : "")
                + " LIMIT 2"
            : rows.toString();
    return "INSERT"
        + resolution()
        + " INTO "
        + target.name()
        + " ("
        + list
        + ") "
        + source
        + (dice.oneIn(2) ? upserts(target) : "");
  }

  private String upserts(RandomSchema.Relation target) {
    if (target.targets().isEmpty() || dice.oneIn(5)) {
      return " ON CONFLICT " + (sqlite ? action(target) : "DO NOTHING");
    }
    StringBuilder text = new StringBuilder();
    dice.some(target.targets(), sqlite ? 2 : 1)
        .forEach(key -> text.append(" ON CONFLICT " + key + " " + action(target)));
    return text + (sqlite ? dice.maybe(4, " ON CONFLICT " + action(target)) : "");
  }

  private String action(RandomSchema.Relation target) {
    String own = target.name() + ".";
    return dice.oneIn(4)
        ? "DO NOTHING"
        : "DO UPDATE SET "
            + assignments(
                column ->
                    column.equals("c")
                        ? dice.pick(
                            "excluded.c", value(column), sqlite ? "typeof(excluded.c)" : own + "c")
                        : dice.pick(
                            "excluded." + column,
                            own + column + " + 1",
                            "excluded.d",
                            value(column)))
            + dice.maybe(
                3,
                " WHERE "
                    + dice.pick(
                        own + "d < excluded.d",
                        "excluded.c = 'x'",
                        "excluded.c <> " + own + "c",
                        "excluded.b > '2'"));
  }

  private String assignments(UnaryOperator<String> value) {
    List<String> columns = dice.some(RandomSchema.COLUMNS, 2);
    return columns.size() > 1 && dice.oneIn(3)
        ? "("
            + String.join(", ", columns)
            + ") = ("
            + String.join(", ", columns.stream().map(value).toList())
            + ")"
        : String.join(
            ", ", columns.stream().map(column -> column + " = " + value.apply(column)).toList());
  }

  private String computed(String column) {
    return column.equals("c")
        ? value(column)
        : dice.pick(
            column + " + 1",
            column + " - 1",
            "5 - " + column,
            column + " + 10",
            "d",
            "b",
            value(column));
  }

  private String update(RandomSchema.Relation target) {
    String start = "UPDATE" + resolution() + " " + target.name();
    if (dice.oneIn(6)) {
      return start
          + " SET "
          + assignments(
              column ->
                  sqlite && !column.equals("c")
                      ? dice.pick("column1", column + " + column1")
                      : value(column))
          + " FROM (VALUES (1), ("
          + (2 + dice.below(4))
          + ")) AS s WHERE +d = column1";
    } else if (sqlite) {
      return start + " NOT INDEXED SET " + assignments(this::computed) + where();
    }
    return start
        + " SET "
        + (dice.oneIn(2)
            ? assignments(
                    column -> !column.equals("a") && dice.oneIn(8) ? "DEFAULT" : value(column))
                + where()
            : assignments(this::computed) + oneRow(target));
  }

  /** Picks the rows with the values of one row, which are all alike. */
  private String oneRow(RandomSchema.Relation target) {
    return " WHERE ROW(a, b, c, d)::text = (SELECT ROW(a, b, c, d)::text FROM %s ORDER BY 1 LIMIT 1 OFFSET %d)"
        .formatted(target.name(), dice.below(3));
  }

  private String merge(RandomSchema.Relation target) {
    return "MERGE INTO %s USING (VALUES (%d)) s (x) ON d = x WHEN MATCHED AND b > 3 THEN DELETE WHEN MATCHED THEN UPDATE SET %s WHEN NOT MATCHED THEN INSERT (a, b, d) VALUES (%s, %s, x)"
        .formatted(target.name(), dice.below(6), assignments(this::value), value("a"), value("b"));
  }

  private String where() {
    return " WHERE "
        + (dice.oneIn(5)
            ? "true"
            : "+"
                + dice.pick("a", "b", "d")
                + " "
                + dice.pick("=", "=", "<", ">", "<>")
                + " "
                + dice.below(6));
  }
}
