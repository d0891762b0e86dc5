package org.patois.plan;

import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Join;
import org.jspecify.annotations.Nullable;

/**
 * A join that may offer the rows of one side to an {@link IndexPath} in the other. A copy is a
 * plain join again.
 */
public final class IndexJoin extends DialectJoin {
  /** The slot under which the left rows are offered; null if the right side has no use for them. */
  public final @Nullable Slot leftRows;

  public final @Nullable Slot rightRows;

  public IndexJoin(
      Join join, RelNode left, RelNode right, @Nullable Slot leftRows, @Nullable Slot rightRows) {
    super(left, right, join.getCondition(), join.getJoinType());
    this.leftRows = leftRows;
    this.rightRows = rightRows;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("offers", Stream.of(leftRows, rightRows).filter(Objects::nonNull).toList());
  }
}
