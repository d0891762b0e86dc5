package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;

/** INSERT, UPDATE, DELETE or MERGE. */
public final class Mutation extends Phrase {
  /**
   * {@code SET target = value} or {@code SET (targets) = row}. A target is a name, or a {@link
   * Selection} of a target.
   */
  public record Assignment(List<SqlNode> targets, boolean ofRow, SqlNode value) {}

  /**
   * An ON CONFLICT clause; with no assignments it is DO NOTHING.
   *
   * @param keys with their predicate, these pick the unique index, unless a constraint is named
   */
  public record Upsert(
      List<SortKey> keys,
      @Nullable SqlNode predicate,
      @Nullable String constraint,
      List<Assignment> assignments,
      @Nullable SqlNode where) {}

  /** The part that differs between the statements. */
  public sealed interface Action {}

  /**
   * INSERT.
   *
   * @param source null for DEFAULT VALUES
   * @param overwrite whether it is UPSERT, which replaces the row that has the same primary key
   * @param overriding "system", "user", or nothing
   */
  public record Insert(
      List<SqlNode> targets,
      @Nullable SqlNode source,
      List<Upsert> upserts,
      boolean overwrite,
      String overriding)
      implements Action {}

  /**
   * UPDATE, or DELETE where there are no assignments.
   *
   * @param tail the ORDER BY and LIMIT that pick some of the rows
   */
  public record Change(
      List<Assignment> assignments,
      @Nullable SqlNode from,
      @Nullable SqlNode where,
      @Nullable SqlOrderBy tail)
      implements Action {}

  /** Which sides of MERGE's join have a row. */
  public enum Match {
    BOTH,
    TARGET_ONLY,
    SOURCE_ONLY
  }

  /**
   * A WHEN clause of MERGE.
   *
   * @param action null for DO NOTHING; the source of an INSERT is one row
   */
  public record When(Match match, @Nullable SqlNode condition, @Nullable Action action) {}

  /** MERGE. */
  public record Merge(SqlNode source, SqlNode condition, List<When> clauses) implements Action {}

  public final @Nullable OnConflict onConflict;

  public Mutation(
      FromItem table,
      Action action,
      @Nullable OnConflict onConflict,
      List<SelectItem> returning,
      Span span) {
    super(span, table, action, onConflict, returning);
    this.onConflict = onConflict;
  }

  public FromItem table() {
    return part(0);
  }

  public Action action() {
    return part(1);
  }

  public List<SelectItem> returning() {
    return part(3);
  }

  @Override
  public SqlKind getKind() {
    if (action() instanceof Change change) {
      return change.assignments.isEmpty() ? SqlKind.DELETE : SqlKind.UPDATE;
    }
    return action() instanceof Insert ? SqlKind.INSERT : SqlKind.MERGE;
  }

  @Override
  protected Role roleOf(SqlNode operand) {
    Action action = action();
    if ((action instanceof Insert insert && operand.equals(insert.source))
        || (action instanceof Change change && operand.equals(change.tail))) {
      return Role.QUERY;
    }
    return (action instanceof Change change && operand.equals(change.from))
            || (action instanceof Merge merge && operand.equals(merge.source))
        ? Role.TABLE
        : Role.VALUE;
  }

  @Override
  public void write(Printer out) {
    new MutationPrinter(out).write(this);
  }
}
