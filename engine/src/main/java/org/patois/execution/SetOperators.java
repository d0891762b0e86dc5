package org.patois.execution;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.patois.plan.Deduplication;
import org.patois.plan.PlanNode;
import org.patois.plan.SetMatch;

/** UNION ALL, DISTINCT, INTERSECT and EXCEPT. */
final class SetOperators {
  private SetOperators() {}

  static Operator compile(PlanNode node, PlanCompiler compiler) {
    List<Operator> inputs = node.getInputs().stream().map(compiler::compile).toList();
    if (node instanceof SetMatch match) {
      return match(match, inputs.get(0), inputs.get(1), new Keys(match.keys, compiler));
    } else if (node instanceof Deduplication distinct) {
      Keys keys = new Keys(distinct.keys, compiler);
      return execution -> {
        Set<Object> seen = new HashSet<>();
        return inputs.get(0).open(execution).filter(row -> seen.add(keys.hash(row, execution)));
      };
    }
    return append(inputs.stream().map(Searchable::of).toList());
  }

  private static Searchable append(List<Searchable> arms) {
    return new Searchable() {
      @Override
      public Reading read(Execution execution, Wanted wanted) {
        List<Reading> parts = arms.stream().map(arm -> arm.read(execution, wanted)).toList();
        return new Reading(
            parts.stream().mapToLong(Reading::size).sum(),
            parts.stream().mapToLong(Reading::whole).sum(),
            () -> Rows.concatenate(parts.iterator(), Reading::open));
      }

      @Override
      public Rows open(Execution execution) {
        return Rows.concatenate(arms.iterator(), arm -> arm.open(execution));
      }
    };
  }

  private static Operator match(SetMatch match, Operator left, Operator right, Keys keys) {
    return execution ->
        Rows.later(
            () -> {
              Multiset<Object> others = HashMultiset.create();
              right.open(execution).forEach(row -> others.add(keys.hash(row, execution)));
              Set<Object> seen = new HashSet<>();
              return left.open(execution)
                  .filter(
                      row -> {
                        Object key = keys.hash(row, execution);
                        return (match.all || seen.add(key))
                            && others.remove(key) == match.intersect;
                      });
            });
  }
}
