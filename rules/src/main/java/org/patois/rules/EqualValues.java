package org.patois.rules;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.type.Ordering;

/**
 * Values that the conditions of some joins make equal, directly or by way of each other. Each reads
 * one table, and all compare by one ordering, so any two of them may be equated.
 *
 * @param sample one of the equalities
 */
record EqualValues(Expr sample, List<Member> members) {
  /** A value, and the table that it reads. */
  record Member(RexNode value, int table) {}

  Ordering ordering() {
    return ((Operation.Compare) sample.operation()).ordering();
  }

  RexNode equate(Member a, Member b) {
    return Expr.of(sample.operation(), sample.dataType(), a.value, b.value);
  }

  static boolean isEquality(RexNode condition) {
    return Expr.operationOf(condition) instanceof Operation.Compare compare
        && compare.comparison() == Comparison.EQUAL;
  }

  /** Whether a condition is one of those that {@link #in} sums up. */
  static boolean covers(RexNode condition, JoinRegion region) {
    return isEquality(condition)
        && Exprs.isHarmless(condition)
        && !Expr.has(condition, Expr.Trait.SUB_QUERY)
        && ((Expr) condition)
            .getOperands().stream()
                .map(region::tableOf)
                .allMatch(table -> table >= 0 && !region.padded.containsKey(table));
  }

  static List<EqualValues> in(JoinRegion region) {
    List<EqualValues> classes = new ArrayList<>();
    for (RexNode condition : region.conditions) {
      if (covers(condition, region)) {
        Expr equality = (Expr) condition;
        Set<Member> members = new LinkedHashSet<>();
        equality.getOperands().forEach(side -> members.add(new Member(side, region.tableOf(side))));
        List<Member> sides = List.copyOf(members);
        for (Iterator<EqualValues> known = classes.iterator(); known.hasNext(); ) {
          EqualValues other = known.next();
          if (other.sample.operation().equals(equality.operation())
              && !Collections.disjoint(other.members, sides)) {
            members.addAll(other.members);
            known.remove();
          }
        }
        // A value that equals only itself must still not be NULL.
        classes.add(
            new EqualValues(
                equality,
                members.size() == 1 ? List.of(sides.get(0), sides.get(0)) : List.copyOf(members)));
      }
    }
    return classes;
  }
}
