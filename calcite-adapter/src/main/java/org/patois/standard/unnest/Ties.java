package org.patois.standard.unnest;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.plan.Windowing;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** WITH TIES, which Calcite lacks, as a condition on the rank of each row. */
public final class Ties {
  private Ties() {}

  /** The sorted rows after an offset, up to the one at a position and those that tie with it. */
  public static RelNode byRank(Sorting sort, @Nullable RexNode offset, long last, Dialect dialect) {
    Intrinsics intrinsics = new Intrinsics(dialect);
    RelNode ranked =
        new Windowing(sort.input(), List.of(), sort.keys, List.of(intrinsics.ranking("rank")));
    RexNode kept =
        intrinsics.compare(
            Comparison.AT_MOST,
            Ordering.NATURAL,
            Util.last(Plans.columns(ranked)),
            intrinsics.number(last));
    RelNode rows =
        Sorting.of(
            Plans.project(Plans.filter(ranked, List.of(kept)), Plans.columns(sort)), sort.keys);
    return offset == null ? rows : new Limit(rows, offset, null, List.of());
  }
}
