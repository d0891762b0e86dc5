package org.patois.flink.rewrite;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.error.SqlError;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.RowList;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.rules.Optimizer;
import org.patois.standard.unnest.Intrinsics;
import org.patois.standard.unnest.WithItems;

/**
 * Writes out the rounds of WITH RECURSIVE, since Flink has no loop. That works where constants
 * prove that it ends, as with a depth that starts at 0 and must stay below 5.
 */
final class Unrolling {
  private static final int MOST_ROUNDS = 16;

  private final Optimizer optimizer;
  private final Intrinsics intrinsics;

  Unrolling(Optimizer optimizer, Intrinsics intrinsics) {
    this.optimizer = optimizer;
    this.intrinsics = intrinsics;
  }

  RelNode unroll(Recursion recursion) {
    RelNode step = recursion.getInput(1);
    if (!recursion.rules.priority().isEmpty() || !takesRowsOneByOne(step, recursion.slot)) {
      throw refusal();
    }
    List<Key> distinct = recursion.rules.distinct();
    List<RelNode> rounds = new ArrayList<>();
    RelNode round = recursion.input();
    Known known = known(round, recursion.slot, Known.NO_ROWS);
    do {
      if (rounds.size() == MOST_ROUNDS) {
        throw refusal();
      }
      Rewrites.checkCopied(round, "WITH RECURSIVE");
      RelNode rows = distinct == null ? round : new Deduplication(round, distinct);
      rounds.add(Rewrites.tagged(rows, intrinsics.number(rounds.size())));
      round = WithItems.replace(step, recursion.slot, rows);
      known = known(step, recursion.slot, known);
    } while (known.mayHaveRows);
    RelNode all = rounds.size() == 1 ? rounds.get(0) : new Append(rounds);
    RexNode number = Util.last(Plans.columns(all));
    RelNode sorted = Sorting.of(all, List.of(Orders.ascending(number)));
    return Plans.project(
        distinct == null ? sorted : new Deduplication(sorted, distinct), Plans.columns(recursion));
  }

  private static SqlError refusal() {
    return SqlError.unsupported(
        "WITH RECURSIVE on Flink, unless constants end it within " + MOST_ROUNDS + " rounds,");
  }

  /** Whether what a step makes of one row of the last round does not depend on the others. */
  private static boolean takesRowsOneByOne(RelNode plan, Slot slot) {
    if (!Plans.freeSlots(plan).contains(slot) || plan instanceof SpoolRead) {
      return true;
    }
    boolean oneByOne =
        plan instanceof Project
            || plan instanceof Filter
            || plan instanceof Join
            || plan instanceof LateralJoin
            || plan instanceof Expansion
            || plan instanceof Append;
    return oneByOne && plan.getInputs().stream().allMatch(input -> takesRowsOneByOne(input, slot));
  }

  /** What is certain of a plan's rows: the constant that each of some columns holds. */
  private record Known(boolean mayHaveRows, Map<Integer, RexNode> constants) {
    static final Known NO_ROWS = new Known(false, Map.of());
    static final Known NOTHING = new Known(true, Map.of());

    /** What holds for the rows of both. */
    Known or(Known other) {
      return mayHaveRows && other.mayHaveRows
          ? new Known(true, Maps.difference(constants, other.constants).entriesInCommon())
          : mayHaveRows ? this : other;
    }
  }

  private Known known(RelNode plan, Slot slot, Known last) {
    List<Known> inputs = plan.getInputs().stream().map(input -> known(input, slot, last)).toList();
    if (plan instanceof SpoolRead read && read.slot == slot) {
      return last;
    } else if (plan instanceof RowList list) {
      return list.rows.stream()
          .map(row -> projected(Known.NOTHING, row))
          .reduce(Known.NO_ROWS, Known::or);
    } else if (plan instanceof Append) {
      return inputs.stream().reduce(Known.NO_ROWS, Known::or);
    } else if (plan instanceof TableRead scan) {
      return projected(Known.NOTHING, scan.projections);
    } else if (plan instanceof Project project) {
      return projected(inputs.get(0), project.getProjects());
    } else if (plan instanceof Filter filter) {
      return filtered(inputs.get(0), filter.getCondition());
    } else if (plan instanceof Join join) {
      return joined(join, inputs.get(0), inputs.get(1));
    }
    boolean keepsColumns =
        plan instanceof LateralJoin
            || plan instanceof Expansion
            || plan instanceof Sorting
            || plan instanceof Limit
            || plan instanceof Deduplication;
    return keepsColumns ? inputs.get(0) : Known.NOTHING;
  }

  private Known joined(Join join, Known left, Known right) {
    JoinRelType type = join.getJoinType();
    Map<Integer, RexNode> constants = new HashMap<>();
    boolean mayHaveRows = true;
    if (!type.generatesNullsOnLeft()) {
      mayHaveRows = left.mayHaveRows;
      constants.putAll(left.constants);
    }
    if (!type.generatesNullsOnRight()) {
      mayHaveRows &= right.mayHaveRows;
      int width = Plans.width(join.getLeft());
      right.constants.forEach((column, value) -> constants.put(width + column, value));
    }
    Known both = new Known(mayHaveRows, constants);
    return type == JoinRelType.INNER ? filtered(both, join.getCondition()) : both;
  }

  private Known filtered(Known input, RexNode condition) {
    boolean fails =
        Exprs.conjuncts(condition).stream()
            .map(test -> folded(test, input))
            .anyMatch(test -> Exprs.isConstant(test) && !test.isAlwaysTrue());
    return fails ? Known.NO_ROWS : input;
  }

  private Known projected(Known input, List<RexNode> values) {
    Map<Integer, RexNode> constants = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      RexNode value = folded(values.get(i), input);
      if (Exprs.isConstant(value)) {
        constants.put(i, value);
      }
    }
    return new Known(input.mayHaveRows, constants);
  }

  private RexNode folded(RexNode value, Known input) {
    return optimizer.foldQuietly(
        Exprs.replace(
            value,
            part ->
                part instanceof RexInputRef column
                    ? input.constants.get(column.getIndex())
                    : null));
  }
}
