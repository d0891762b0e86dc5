package org.patois.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.patois.plan.Operation;
import org.patois.plan.Plans;

/** The text of EXPLAIN. */
final class Explanation {
  private Explanation() {}

  /** The plan, then that of each sub-query. */
  static List<String> of(RelNode plan) {
    List<String> lines = new ArrayList<>(lines(plan));
    Set<RelNode> shown = Collections.newSetFromMap(new IdentityHashMap<>());
    Plans.visit(
        plan,
        node -> {
          for (Operation.SubQuery query : Plans.subQueries(node)) {
            if (shown.add(query.plan())) {
              lines.add(query.reduction() + "_QUERY" + query.slots() + ":");
              lines(query.plan()).forEach(line -> lines.add("  " + line));
            }
          }
        });
    return lines;
  }

  static List<String> lines(RelNode plan) {
    return RelOptUtil.toString(plan).lines().toList();
  }
}
