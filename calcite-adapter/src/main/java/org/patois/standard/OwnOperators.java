package org.patois.standard;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.patois.plan.Expr;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.TableRead;
import org.patois.standard.node.Feed;
import org.patois.standard.node.Fragment;
import org.patois.standard.node.PatoisNode;
import org.patois.standard.unnest.PlanFacts;

/** Makes a node of our convention for one operator. All that it reads is lowered as usual. */
final class OwnOperators {
  private final Lowering lowering;
  private final List<RelNode> inputs = new ArrayList<>();

  OwnOperators(Lowering lowering) {
    this.lowering = lowering;
  }

  /** Takes whether a join above may read the rows more than once. */
  Lowered lower(RelNode node, boolean reread) {

    Fragment fragment =
        new Fragment(
            overFeeds(node),
            lowering.operators,
            lowering.border.parameterCount(),
            lowering.border::parameters,
            reread && Plans.has(node, Expr.Trait.VOLATILE));
    return Lowered.of(new PatoisNode(lowering.cluster, inputs, fragment), Plans.types(node));
  }

  private RelNode overFeeds(RelNode node) {
    return PlanFacts.mapSubQueries(Plans.mapInputs(node, this::fed), this::fed);
  }

  /** A part that reads a slot runs anew for each of its values, and so stays in the fragment. */
  private RelNode fed(RelNode part) {
    if (!Plans.freeSlots(part).isEmpty()) {
      return overFeeds(part instanceof TableRead scan ? PlanFacts.expanded(scan) : part);
    } else if (part instanceof RowList list && list.isUnit()) {
      return part;
    }
    Feed feed =
        new Feed(
            lowering.border.parameterCount() + inputs.size(),
            Plans.types(part),
            PlanFacts.isOrdered(part));
    inputs.add(lowering.inOwnValues(lowering.lower(part)).node());
    return TableRead.whole(part.getCluster(), feed, false);
  }
}
