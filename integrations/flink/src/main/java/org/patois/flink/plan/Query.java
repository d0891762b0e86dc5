package org.patois.flink.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.flink.value.Carrier;
import org.patois.plan.Key;

/**
 * A query in Flink's SQL, whose columns are named c0, c1 and so on. Flink keeps no order of rows,
 * so one that they should have is only noted, for whoever needs it.
 *
 * @param width how many of the columns are those of the dialect's plan; the others serve keys
 * @param order keys that cannot fail, over all the columns
 */
record Query(String sql, List<Carrier> carriers, int width, List<Key> order) {
  /** One row without columns. */
  static final Query UNIT =
      new Query("SELECT c0 FROM (VALUES (TRUE)) AS t (c0)", List.of(), 0, List.of());

  /** Selects some terms; if there are none, a filler. The rest starts with FROM. */
  static Query select(List<Term> terms, String rest) {
    StringJoiner list = new StringJoiner(", ", "SELECT ", " " + rest);
    for (int i = 0; i < terms.size(); i++) {
      list.add(terms.get(i).sql() + " AS c" + i);
    }
    return new Query(
        (terms.isEmpty() ? list.add("TRUE AS c0") : list).toString(),
        terms.stream().map(Term::carrier).toList(),
        terms.size(),
        List.of());
  }

  /** This query as an item of FROM. */
  String as(String alias) {
    return "(" + sql + ") AS " + alias;
  }

  String from() {
    return "FROM " + as("t");
  }

  /** All the columns, under the alias that {@link #from} gives. */
  List<Term> row() {
    return row("t");
  }

  List<Term> row(String alias) {
    List<Term> row = new ArrayList<>();
    carriers.forEach(carrier -> row.add(new Term(alias + ".c" + row.size(), carrier)));
    return row;
  }

  /** The columns of the dialect's plan. */
  List<Term> visible() {
    return row().subList(0, width);
  }

  RexNode column(int index) {
    return new RexInputRef(index, carriers.get(index).type());
  }

  /** These rows with further columns, and then some clauses. */
  Query extend(List<Term> more, String clauses) {
    List<Term> all = row();
    all.addAll(more);
    return more.isEmpty() && clauses.isEmpty()
        ? this
        : select(all, from() + clauses).shaped(width, order);
  }

  Query where(List<String> conditions) {
    return extend(
        List.of(), conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions));
  }

  Query shaped(int newWidth, List<Key> newOrder) {
    return new Query(sql, carriers, newWidth, newOrder);
  }

  Query unordered() {
    return shaped(width, List.of());
  }
}
