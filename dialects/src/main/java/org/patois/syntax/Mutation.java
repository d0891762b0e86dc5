package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;

/** INSERT, UPDATE, DELETE or MERGE. The one operand is the table. */
public final class Mutation extends Phrase {
  /**
   * {@code SET target = value} or {@code SET (targets) = row}. A target is a name, or a SUBSCRIPT
   * or FIELD of a target.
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
   * @param overwrite CockroachDB's UPSERT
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
   * @param action null for DO NOTHING; the source of an INSERT is one ROW
   */
  public record When(Match match, @Nullable SqlNode condition, @Nullable Action action) {}

  /** MERGE. */
  public record Merge(SqlNode source, SqlNode condition, List<When> clauses) implements Action {}

  public final Action action;
  public final @Nullable OnConflict onConflict;
  public final List<SelectItem> returning;

  public Mutation(
      FromItem table,
      Action action,
      @Nullable OnConflict onConflict,
      List<SelectItem> returning,
      Span span) {
    super(Form.MUTATION, "", List.of(table), span);
    this.action = action;
    this.onConflict = onConflict;
    this.returning = List.copyOf(returning);
  }

  public FromItem table() {
    return (FromItem) get(0);
  }
}
