package org.patois.catalog;

import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Key;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;

/**
 * An index. Only unique ones hold data; the others are names that DROP INDEX can find.
 *
 * @param keys over the table's row, as is the predicate of a partial index
 * @param constraint whether CREATE TABLE declared it as a constraint
 */
public record Index(
    String name,
    Definition.Uniqueness uniqueness,
    List<Key> keys,
    @Nullable RexNode predicate,
    OnConflict onConflict,
    boolean constraint) {
  public boolean isUnique() {
    return uniqueness != Definition.Uniqueness.NONE;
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

  public Index over(List<Key> otherKeys, @Nullable RexNode otherPredicate) {
    return new Index(name, uniqueness, otherKeys, otherPredicate, onConflict, constraint);
  }
}
