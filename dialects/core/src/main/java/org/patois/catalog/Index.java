package org.patois.catalog;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.type.Collation;

/**
 * An index.
 *
 * @param keys over the table's row, as is the predicate of a partial index
 * @param collations that of each key
 * @param constraint whether it was declared as a constraint of its table
 * @param included the other columns that it names, and is dropped with
 */
public record Index(
    String name,
    Definition.Uniqueness uniqueness,
    List<Key> keys,
    List<Collation> collations,
    @Nullable RexNode predicate,
    OnConflict onConflict,
    boolean constraint,
    Definition.Timing timing,
    List<RexNode> included) {
  public boolean isUnique() {
    return uniqueness != Definition.Uniqueness.NONE;
  }

  /**
   * Whether a table keeps its rows in this index's order. Unless uniqueness needs it, it does not
   * where a key rests on a function written in SQL, which may be replaced at any time.
   */
  public boolean holdsRows() {
    return isUnique()
        || expressions().stream().noneMatch(value -> Exprs.contains(value, Index::runsStatement));
  }

  private static boolean runsStatement(RexNode node) {
    Operation operation = Expr.operationOf(node);
    return operation instanceof Operation.SubQuery
        || (operation instanceof Operation.Constant constant
            && constant.value() instanceof FunctionUse);
  }

  /** Whether two rows may share a key for a while. */
  public boolean isDeferrable() {
    return timing != Definition.Timing.IMMEDIATE;
  }

  public boolean isPrimary() {
    return uniqueness == Definition.Uniqueness.PRIMARY
        || uniqueness == Definition.Uniqueness.PRIMARY_INCREASING;
  }

  /** The column of each key, or -1 for an expression. */
  public List<Integer> columns() {
    return keys.stream()
        .map(key -> key.value() instanceof RexInputRef column ? column.getIndex() : -1)
        .toList();
  }

  /** All that it reads of a row. */
  public List<RexNode> expressions() {
    return Stream.of(Key.values(keys).stream(), Stream.ofNullable(predicate), included.stream())
        .flatMap(part -> part)
        .toList();
  }

  public Index map(UnaryOperator<RexNode> change) {
    return new Index(
        name,
        uniqueness,
        Key.map(keys, change),
        collations,
        Exprs.mapNullable(predicate, change),
        onConflict,
        constraint,
        timing,
        Exprs.map(included, change));
  }

  public Index over(List<Key> otherKeys, List<Collation> otherCollations) {
    return new Index(
        name,
        uniqueness,
        otherKeys,
        otherCollations,
        predicate,
        onConflict,
        constraint,
        timing,
        included);
  }

  public Index named(String other) {
    return new Index(
        other, uniqueness, keys, collations, predicate, onConflict, constraint, timing, included);
  }
}
