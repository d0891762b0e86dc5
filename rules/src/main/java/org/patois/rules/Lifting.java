package org.patois.rules;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.KeyedRead;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;

/**
 * Lifts all that reads some slots to the top of a plan. The rows for any one outer row keep their
 * order. Each step gives null where it cannot do so exactly.
 */
final class Lifting {
  /** A join may give this many times the rows of its inputs, once it has lost its correlation. */
  private static final double MOST_GROWTH = 16;

  private final List<Slot> slots;
  private final AddedExprs added;
  private final Estimates estimates;

  Lifting(List<Slot> slots, AddedExprs added, Estimates estimates) {
    this.slots = slots;
    this.added = added;
    this.estimates = estimates;
  }

  boolean isCorrelated(RexNode value) {
    return !Collections.disjoint(Plans.freeSlots(value), slots);
  }

  private boolean areCorrelated(List<RexNode> values) {
    return values.stream().anyMatch(this::isCorrelated);
  }

  private boolean isCorrelated(RelNode plan) {
    return !Collections.disjoint(Plans.freeSlots(plan), slots);
  }

  @Nullable Lifted lift(RelNode node) {
    if (!isCorrelated(node)) {
      return Lifted.whole(node);
    } else if (node instanceof TableRead scan) {
      return project(
          filter(Lifted.whole(Unnesting.unfiltered(scan)), scan.filters), scan.projections);
    } else if (node instanceof Join join) {
      return join(join);
    }
    Lifted input = node.getInputs().size() == 1 ? lift(node.getInput(0)) : null;
    if (input == null) {
      return null;
    } else if (node instanceof Filter filter) {
      return filter(input, Exprs.conjuncts(filter.getCondition()));
    } else if (node instanceof KeyedRead read) {
      return filter(input, equalities(read));
    } else if (node instanceof Project project) {
      return project(input, project.getProjects());
    } else if (node instanceof Grouping grouping) {
      return grouping.keys.isEmpty() ? null : group(input, grouping);
    } else if (node instanceof Deduplication distinct) {
      return deduplicate(input, Key.map(distinct.keys, input::restate));
    } else if (node instanceof Sorting sort && sort.top.isEmpty()) {
      List<Key> keys = Key.map(sort.keys, input::restate);
      return areCorrelated(Key.values(keys))
          ? null
          : new Lifted(Sorting.of(input.plan(), keys), input.columns(), input.conditions());
    }
    return null;
  }

  private List<RexNode> equalities(KeyedRead read) {
    List<RexNode> conditions = new ArrayList<>();
    for (Key key : read.keys) {
      RexNode value = read.values.get(conditions.size());
      conditions.add(added.compare(Comparison.EQUAL, key.ordering(), key.value(), value));
    }
    return conditions;
  }

  private Lifted filter(Lifted input, List<RexNode> conditions) {
    List<RexNode> lifted = new ArrayList<>(input.conditions());
    List<RexNode> staying = new ArrayList<>();
    for (RexNode written : conditions) {
      RexNode condition = input.restate(written);
      if (isCorrelated(condition)) {
        RexNode bare = Conditions.withoutRecheck(condition);
        lifted.removeIf(copy -> !copy.equals(bare) && Conditions.withoutTry(copy).equals(bare));
        lifted.add(bare);
      } else {
        // A condition must not drop a row before one that is lifted has had its turn to fail.
        (mayFail(lifted) ? lifted : staying).add(condition);
      }
    }
    return new Lifted(Plans.filter(input.plan(), staying), input.columns(), lifted);
  }

  /** The sides of a tie are computed for all rows, so they fail wherever they would have. */
  private boolean mayFail(List<RexNode> conditions) {
    return conditions.stream()
        .anyMatch(
            condition -> !Exprs.isHarmless(condition) && Lifted.Tie.of(condition, slots) == null);
  }

  private Lifted project(Lifted input, List<RexNode> values) {
    List<RexNode> computed = Plans.columns(input.plan());
    List<RexNode> columns = new ArrayList<>();
    for (RexNode written : values) {
      RexNode value = input.restate(written);
      if (value instanceof RexInputRef || isCorrelated(value)) {
        columns.add(value);
      } else {
        columns.add(new RexInputRef(computed.size(), value.getType()));
        computed.add(value);
      }
    }
    return new Lifted(Plans.project(input.plan(), computed), columns, input.conditions());
  }

  private @Nullable Lifted join(Join join) {
    JoinRelType type = join.getJoinType();
    if ((type.generatesNullsOnLeft() && isCorrelated(join.getLeft()))
        || (type.generatesNullsOnRight() && isCorrelated(join.getRight()))) {
      return null;
    }
    Lifted left = lift(join.getLeft());
    Lifted right = lift(join.getRight());
    if (left == null
        || right == null
        || mayFail(left.conditions())
        || mayFail(right.conditions())) {
      return null;
    }
    UnaryOperator<RexNode> shift = value -> Exprs.shift(value, Plans.width(left.plan()));
    List<RexNode> columns = new ArrayList<>(left.columns());
    columns.addAll(Exprs.map(right.columns(), shift));
    List<RexNode> lifted = new ArrayList<>(left.conditions());
    lifted.addAll(Exprs.map(right.conditions(), shift));
    RelNode product = Plans.join(left.plan(), right.plan(), added.truth(true), JoinRelType.INNER);
    Lifted both =
        filter(new Lifted(product, columns, lifted), Exprs.conjuncts(join.getCondition()));
    if (type != JoinRelType.INNER && !both.conditions().equals(lifted)) {
      return null;
    }
    RexNode on = both.plan() instanceof Filter staying ? staying.getCondition() : added.truth(true);
    RelNode joined = Plans.join(left.plan(), right.plan(), on, type);
    double inputs = estimates.rows(left.plan()) + estimates.rows(right.plan()) + Bounds.FEW_ROWS;
    return estimates.rows(joined) > MOST_GROWTH * inputs
        ? null
        : new Lifted(joined, columns, both.conditions());
  }

  /** The ties of a plan; null if another of its conditions reads the row. */
  private @Nullable List<Lifted.Tie> ties(Lifted input) {
    List<Lifted.Tie> ties = new ArrayList<>();
    for (RexNode condition : input.conditions()) {
      Lifted.Tie tie = Lifted.Tie.of(condition, slots);
      if (tie != null) {
        ties.add(tie);
      } else if (Expr.has(condition, Expr.Trait.READS_ROW)) {
        return null;
      }
    }
    return ties;
  }

  /** Groups by the ties too, after the grouping's own keys. A group without rows is lost. */
  @Nullable Lifted group(Lifted input, Grouping written) {
    Grouping grouping = (Grouping) written.rebuild(List.of(input.plan()), input::restate);
    List<Lifted.Tie> ties = ties(input);
    int own = grouping.keys.size();
    if (ties == null
        || !grouping.sets.equals(List.of(ImmutableBitSet.range(own)))
        || areCorrelated(Plans.allExpressions(grouping))) {
      return null;
    }
    List<Key> keys = new ArrayList<>(grouping.keys);
    ties.forEach(tie -> keys.add(tie.key()));
    RelNode groups =
        new Grouping(
            input.plan(), keys, List.of(ImmutableBitSet.range(keys.size())), grouping.aggregates);
    List<RexNode> columns = Plans.columns(groups);
    List<RexNode> conditions = new ArrayList<>();
    for (Lifted.Tie tie : ties) {
      conditions.add(tie.equate(columns.remove(own), tie.outer()));
    }
    input.conditions().stream()
        .filter(condition -> !Expr.has(condition, Expr.Trait.READS_ROW))
        .forEach(conditions::add);
    return new Lifted(groups, columns, conditions);
  }

  private @Nullable Lifted deduplicate(Lifted input, List<Key> own) {
    List<Lifted.Tie> ties = ties(input);
    if (ties == null || areCorrelated(Key.values(own))) {
      return null;
    }
    List<Key> keys = new ArrayList<>(own);
    ties.forEach(tie -> keys.add(tie.key()));
    return new Lifted(new Deduplication(input.plan(), keys), input.columns(), input.conditions());
  }
}
