package org.patois.rules;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.type.Ordering;

/** Finds conditions on single tables that follow from those of a region, and so can thin them. */
final class DerivedConditions {
  private final JoinRegion region;
  private final SetMultimap<Integer, RexNode> found = LinkedHashMultimap.create();

  private DerivedConditions(JoinRegion region) {
    this.region = region;
  }

  /** The conditions for each table, over its own row. None can fail. */
  static SetMultimap<Integer, RexNode> of(JoinRegion region, List<EqualValues> classes) {
    DerivedConditions derived = new DerivedConditions(region);
    for (EqualValues equal : classes) {
      for (EqualValues.Member from : equal.members()) {
        derived.carry(from, equal.members(), equal.ordering());
      }
    }
    region.padded.forEach(
        (table, conditions) -> conditions.forEach(on -> derived.carryIntoPadded(on, table)));
    region.conditions.forEach(condition -> derived.weaken(Conditions.withoutTry(condition)));
    return derived.found;
  }

  /**
   * With {@code a.x = b.x}, whatever compares {@code a.x} with a constant holds for {@code b.x}.
   */
  private void carry(EqualValues.Member from, List<EqualValues.Member> targets, Ordering ordering) {
    List<UnaryOperator<RexNode>> tests = testsOf(from, ordering);
    for (EqualValues.Member to : tests.isEmpty() ? List.<EqualValues.Member>of() : targets) {
      RexNode value = region.local(to.value(), to.table());
      List<RexNode> known = testsOf(to, ordering).stream().map(test -> test.apply(value)).toList();
      tests.stream()
          .map(test -> test.apply(value))
          .filter(condition -> !known.contains(condition))
          .forEach(condition -> found.put(to.table(), condition));
    }
  }

  private void carryIntoPadded(RexNode condition, int padded) {
    if (!EqualValues.isEquality(condition) || !Exprs.isHarmless(condition)) {
      return;
    }
    Expr equality = (Expr) condition;
    for (int side = 0; side < 2; side++) {
      RexNode from = equality.operand(side);
      RexNode to = equality.operand(1 - side);
      int kept = region.tableOf(from);
      if (kept >= 0 && kept != padded && region.tableOf(to) == padded) {
        carry(
            new EqualValues.Member(from, kept),
            List.of(new EqualValues.Member(to, padded)),
            ((Operation.Compare) equality.operation()).ordering());
      }
    }
  }

  private List<UnaryOperator<RexNode>> testsOf(EqualValues.Member member, Ordering ordering) {
    List<UnaryOperator<RexNode>> tests = new ArrayList<>();
    collect(
        region.tables.get(member.table()),
        region.local(member.value(), member.table()),
        ordering,
        tests);
    return tests;
  }

  /** Adds the tests that a value has passed in all the rows of a plan. */
  private static void collect(
      RelNode node, RexNode value, Ordering ordering, List<UnaryOperator<RexNode>> tests) {
    if (node instanceof TableRead scan) {
      addTests(scan.filters, Exprs.substitute(value, scan.projections), ordering, tests);
    } else if (node instanceof Filter filter) {
      addTests(Exprs.conjuncts(filter.getCondition()), value, ordering, tests);
      collect(filter.getInput(), value, ordering, tests);
    } else if (node instanceof Project project && Inlining.isCheap(value, project.getProjects())) {
      collect(project.getInput(), Exprs.substitute(value, project.getProjects()), ordering, tests);
    } else if (node instanceof Join join && join.getJoinType() == JoinRelType.INNER) {
      int width = Plans.width(join.getLeft());
      if (Conditions.within(0, width).test(value)) {
        collect(join.getLeft(), value, ordering, tests);
      } else if (Conditions.within(width, Integer.MAX_VALUE).test(value)) {
        collect(join.getRight(), Exprs.shift(value, -width), ordering, tests);
      }
    } else if (node instanceof Grouping grouping
        && grouping.sets.size() == 1
        && value instanceof RexInputRef column
        && grouping.sets.get(0).get(column.getIndex())) {
      collect(grouping.input(), grouping.keys.get(column.getIndex()).value(), ordering, tests);
    }
  }

  private static void addTests(
      List<RexNode> conditions,
      RexNode value,
      Ordering ordering,
      List<UnaryOperator<RexNode>> tests) {
    for (RexNode condition : conditions) {
      if (Expr.has(value, Expr.Trait.READS_ROW)
          && isPlain(condition)
          && onlyCompares(condition, value, ordering)) {
        tests.add(other -> Exprs.replace(condition, part -> part.equals(value) ? other : null));
      }
    }
  }

  /** Whether a condition cannot fail, and is the same in every run of a sub-query. */
  static boolean isPlain(RexNode condition) {
    return Exprs.isHarmless(condition)
        && !Expr.has(condition, Expr.Trait.SUB_QUERY)
        && Plans.freeSlots(condition).isEmpty();
  }

  private static boolean onlyCompares(RexNode condition, RexNode value, Ordering ordering) {
    Operation operation = Expr.operationOf(condition);
    if (operation == Operation.Control.AND || operation == Operation.Control.OR) {
      return ((Expr) condition)
          .getOperands().stream().allMatch(part -> onlyCompares(part, value, ordering));
    }
    boolean compares =
        (operation instanceof Operation.Compare compare
                && compare.comparison() != Comparison.NOT_EQUAL
                && compare.ordering().equals(ordering))
            || (operation instanceof Operation.InList list
                && !list.hashed()
                && list.ordering().equals(ordering));
    return compares
        && Expr.has(condition, Expr.Trait.READS_ROW)
        && ((Expr) condition)
            .getOperands().stream()
                .allMatch(part -> part.equals(value) || !Expr.has(part, Expr.Trait.READS_ROW));
  }

  /** If each branch of an OR says something of one table, one of those things holds of it. */
  private void weaken(RexNode condition) {
    BitSet read = region.tablesOf(condition);
    if (Expr.operationOf(condition) == Operation.Control.OR && read.cardinality() > 1) {
      for (int table : read.stream().filter(any -> !region.padded.containsKey(any)).toArray()) {
        RexNode weaker = implied(condition, part -> region.tableOf(part) == table);
        if (weaker != null) {
          found.put(table, region.local(weaker, table));
        }
      }
    }
  }

  /** What follows from a condition and is made of its plain, wanted parts; null if nothing does. */
  static @Nullable RexNode implied(RexNode condition, Predicate<RexNode> wanted) {
    Operation operation = Expr.operationOf(condition);
    if (operation != Operation.Control.AND && operation != Operation.Control.OR) {
      return isPlain(condition) && wanted.test(condition) ? condition : null;
    }
    Set<RexNode> parts = new LinkedHashSet<>();
    for (RexNode operand : ((Expr) condition).getOperands()) {
      RexNode part = implied(operand, wanted);
      if (part != null) {
        parts.add(part);
      } else if (operation == Operation.Control.OR) {
        return null;
      }
    }
    if (parts.isEmpty()) {
      return null;
    }
    return operation == Operation.Control.OR
        ? Exprs.or(List.copyOf(parts))
        : Exprs.and(List.copyOf(parts));
  }
}
