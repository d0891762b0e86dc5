package org.patois.standard.sql;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One SELECT, whose clauses may still be added to.
 *
 * @param columns the SQL of each column, over the items of FROM
 * @param from empty for one row of no columns
 * @param order the keys of ORDER BY, or empty
 * @param isOpen whether another operator may share it, rather than read it as a sub-query
 * @param tail the clauses after WHERE, if it is not open
 */
record Block(
    List<String> columns,
    String from,
    List<String> where,
    String order,
    boolean isOpen,
    String tail) {
  static Block over(String from, List<String> columns) {
    return new Block(columns, from, List.of(), "", true, "");
  }

  /** A name that no column of a host's is likely to have, so that it hides none. */
  static String name(int column) {
    return "\"$c" + column + "\"";
  }

  Block selecting(List<String> values) {
    return new Block(values, from, where, order, isOpen, tail);
  }

  Block and(List<String> conditions) {
    return new Block(columns, from, concat(where, conditions), order, isOpen, tail);
  }

  Block orderedBy(String keys) {
    return new Block(columns, from, where, keys, isOpen, tail);
  }

  /** With all its clauses. */
  Block closed(String clauses) {
    return new Block(columns, from, where, order, false, clauses);
  }

  String sql() {
    return sql("SELECT ", Block::name);
  }

  /** SQL wants a column, so without any there is a filler. */
  String sql(String select, IntFunction<String> names) {
    List<String> values = columns.isEmpty() ? List.of("TRUE") : columns;
    return SqlText.bounded(
        IntStream.range(0, values.size())
                .mapToObj(i -> values.get(i) + " AS " + names.apply(i))
                .collect(Collectors.joining(", ", select, ""))
            + (from.isEmpty() ? "" : " FROM " + from)
            + (where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where))
            + (order.isEmpty() ? "" : " ORDER BY " + order)
            + tail);
  }

  static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
