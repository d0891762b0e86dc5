package org.patois.standard.unnest;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.plan.Comparison;
import org.patois.plan.Plans;
import org.patois.plan.Sorting;
import org.patois.plan.Windowing;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** WITH TIES, which Calcite lacks, as a condition on the rank of each row. */
public final class Ties {
  private Ties() {}

  /** A sort's input up to the row that comes at a position, and those that tie with it. */
  public static RelNode byRank(Sorting sort, long last, Dialect dialect) {
    Intrinsics intrinsics = new Intrinsics(dialect);
    RelNode ranked =
        new Windowing(sort.input(), List.of(), sort.keys, List.of(intrinsics.ranking("rank")));
    RexNode kept =
        intrinsics.compare(
            Comparison.AT_MOST,
            Ordering.NATURAL,
            Util.last(Plans.columns(ranked)),
            intrinsics.number(last));
    return Plans.project(Plans.filter(ranked, List.of(kept)), Plans.columns(sort));
  }
}
