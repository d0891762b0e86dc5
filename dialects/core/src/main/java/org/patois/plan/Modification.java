package org.patois.plan;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.OnConflict;

/**
 * Changes a table, and gives the rows as they now are (for DELETE, as they were).
 *
 * <p>For INSERT an input row is a table row. Otherwise it starts with the table's row and its id,
 * and for UPDATE the new row follows all other columns. For MERGE it does so too, after the name of
 * the kind that applies to this row.
 */
public final class Modification extends PlanNode {
  /** The statements. */
  public enum Kind {
    INSERT,
    UPDATE,
    DELETE,
    MERGE
  }

  /**
   * An ON CONFLICT clause. Its expressions are over the existing row and then the proposed one.
   *
   * @param indexes the names of the unique indexes that it covers
   * @param newRow null for DO NOTHING
   */
  public record Upsert(
      Set<String> indexes, @Nullable List<RexNode> newRow, @Nullable RexNode condition) {
    Upsert map(UnaryOperator<RexNode> change) {
      return new Upsert(
          indexes,
          newRow == null ? null : Exprs.map(newRow, change),
          Exprs.mapNullable(condition, change));
    }
  }

  /** The condition of a view with a CHECK OPTION, over the table's row. */
  public record Guard(String view, RexNode condition) {}

  /**
   * What is asked again of a row that another transaction has changed meanwhile. All is over an
   * input row that has the table's new values.
   *
   * @param conditions whether the row is still one of the statement's; for MERGE, of the join's
   * @param choice for MERGE, the WHEN clause, which {@code row} finds in the place of the kind
   * @param row the columns at the end of the input row: for MERGE the kind, and then the new row
   */
  public record Recheck(List<RexNode> conditions, @Nullable RexNode choice, List<RexNode> row) {
    Recheck map(UnaryOperator<RexNode> change) {
      return new Recheck(
          Exprs.map(conditions, change), Exprs.mapNullable(choice, change), Exprs.map(row, change));
    }
  }

  /**
   * How each row is written.
   *
   * @param guards what each row that is stored must meet
   * @param revision empty; or the new row of UPDATE over an input row, for a row that has changed
   *     since it was read
   * @param conversions empty; or the row to insert, over an input row that is converted only once
   *     the first upsert has not found its rowid
   * @param recheck null where no other transaction can come between
   */
  public record Clauses(
      @Nullable OnConflict onConflict,
      List<Upsert> upserts,
      List<Guard> guards,
      List<RexNode> revision,
      List<RexNode> conversions,
      @Nullable Recheck recheck) {
    public static final Clauses NONE = guarded(List.of());

    public static Clauses guarded(List<Guard> guards) {
      return new Clauses(null, List.of(), guards, List.of(), List.of(), null);
    }

    public Clauses with(@Nullable Recheck again) {
      return new Clauses(onConflict, upserts, guards, revision, conversions, again);
    }

    Clauses map(UnaryOperator<RexNode> change) {
      return new Clauses(
          onConflict,
          upserts.stream().map(upsert -> upsert.map(change)).toList(),
          guards.stream()
              .map(guard -> new Guard(guard.view, change.apply(guard.condition)))
              .toList(),
          Exprs.map(revision, change),
          Exprs.map(conversions, change),
          recheck == null ? null : recheck.map(change));
    }
  }

  public final Kind kind;
  public final Relation table;
  public final Clauses clauses;

  public Modification(RelNode input, Kind kind, Relation table, Clauses clauses) {
    super(
        input,
        Plans.types(input)
            .subList(
                0,
                Plans.width(input)
                    - (kind == Kind.UPDATE || kind == Kind.MERGE
                        ? table.columnTypes().size()
                        : 0)));
    this.kind = kind;
    this.table = table;
    this.clauses = clauses;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return new Modification(inputs.get(0), kind, table, clauses.map(change));
  }

  @Override
  protected void describe(RelWriter writer) {
    writer.item("operation", kind).item("table", table.name());
  }
}
