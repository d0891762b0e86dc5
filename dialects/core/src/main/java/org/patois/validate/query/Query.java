package org.patois.validate.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.Habit;

/**
 * A validated query.
 *
 * @param matchers for each SELECT in it, finds the column that a term of a compound's ORDER BY
 *     means, or -1
 * @param unstarred how many of the last columns {@code *} does not reach
 * @param arms null unless it is a compound under {@link Habit#COMPOUND_REMEMBERS_ARMS}
 */
public record Query(
    RelNode plan,
    List<Output> columns,
    List<ToIntFunction<SqlNode>> matchers,
    int unstarred,
    @Nullable Arms arms) {
  public Query(RelNode plan, List<Output> columns, List<ToIntFunction<SqlNode>> matchers) {
    this(plan, columns, matchers, 0, null);
  }

  /** The columns of each SELECT or row of a compound, as they were written. */
  public record Arms(List<List<Typed>> all) {
    static Arms of(Query left, Query right) {
      return new Arms(Stream.concat(left.eachArm().stream(), right.eachArm().stream()).toList());
    }

    public List<Typed> first() {
      return all.get(0);
    }

    public List<Typed> last() {
      return Util.last(all);
    }
  }

  /**
   * A result column.
   *
   * @param name what an outer query calls it
   * @param label what the client sees
   * @param written the expression behind it, before it was given a type
   */
  public record Output(String name, String label, Typed column, Typed written) {
    public Output(String name, Typed column, Typed written) {
      this(name, name, column, written);
    }

    /** The column; or a literal in it, which the query's consumer may still type. */
    public Typed value() {
      return written.isUntyped() && !Expr.has(written.rex(), Expr.Trait.READS_ROW)
          ? written
          : column;
    }
  }

  Query with(RelNode other) {
    return new Query(other, columns, matchers, unstarred, arms);
  }

  public Query with(Arms others) {
    return new Query(plan, columns, matchers, unstarred, others);
  }

  public List<List<Typed>> eachArm() {
    return arms != null ? arms.all : List.of(columns.stream().map(Output::written).toList());
  }

  public List<Typed> values() {
    return columns.stream().map(Output::column).toList();
  }

  /** Names each column by its label, which for a table's column is the name as it was declared. */
  public Query withDeclaredNames() {
    return new Query(
        plan,
        columns.stream()
            .map(
                column ->
                    column.column.derivation().isExplicit()
                        ? column
                        : new Output(column.label, column.column, column.written))
            .toList(),
        matchers,
        unstarred,
        arms);
  }

  /** This query as a table whose first columns have the names of a view's or WITH item's list. */
  Query renamed(List<String> names) {
    List<Output> renamed = new ArrayList<>(columns);
    for (int i = 0; i < names.size(); i++) {
      renamed.set(i, new Output(names.get(i), columns.get(i).column, columns.get(i).written));
    }
    return new Query(plan, renamed, List.of());
  }

  boolean fits(List<String> names, Binding binding) {
    boolean partial = !names.isEmpty() && names.size() < columns.size();
    return names.size() <= columns.size()
        && !(partial && binding.has(Habit.COLUMN_LIST_NAMES_EVERY_COLUMN));
  }

  public List<String> names() {
    return columns.stream().map(Output::name).toList();
  }
}
