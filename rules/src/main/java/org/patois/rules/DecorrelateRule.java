package org.patois.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.KeyedRead;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;

/**
 * Lifts the correlation out of a sub-query's input. What remains is read once and hashed, and each
 * outer row looks up its matches. That is a semi-, anti- or outer hash join in effect, and safe for
 * EXISTS, IN and scalar sub-queries alike, because what happens to the matches does not change.
 */
final class DecorrelateRule extends DialectRule<RelNode> {
  DecorrelateRule() {
    super(RelNode.class, "Decorrelate");
  }

  @Override
  @Nullable RelNode rewrite(RelNode node) {
    if (node instanceof TableRead scan
        && scan.filters.stream().anyMatch(filter -> correlation(filter) != null)) {
      Conditions split =
          Conditions.split(
              scan.filters,
              filter -> Exprs.isHarmless(filter) && Plans.freeSlots(filter).isEmpty());
      TableRead whole =
          TableRead.whole(
              scan.getCluster(), scan.relation, scan.relation instanceof TableDefinition);
      return Plans.project(
          requireNonNull(keyed(whole.with(split.moved, whole.projections), split.kept)),
          scan.projections);
    } else if (node instanceof Filter filter
        && Expr.has(filter.getCondition(), Expr.Trait.READS_CONTEXT)) {
      RelNode input = inputOf(filter);
      boolean fixed =
          input instanceof SpoolRead
              || (Plans.freeSlots(input).isEmpty()
                  && !Plans.has(input, Expr.Trait.VOLATILE)
                  && isFinite(input));
      return fixed ? keyed(input, Exprs.conjuncts(filter.getCondition())) : null;
    }
    return null;
  }

  private static boolean isFinite(RelNode plan) {
    return !(plan instanceof Recursion || plan instanceof Expansion)
        && plan.getInputs().stream().allMatch(input -> isFinite(input.stripped()));
  }

  private static @Nullable Equality correlation(RexNode condition) {
    Equality equality = Equality.of(condition);
    return equality != null
            && Plans.freeSlots(equality.key().value()).isEmpty()
            && !Plans.freeSlots(equality.value()).isEmpty()
        ? equality
        : null;
  }

  private static @Nullable RelNode keyed(RelNode input, List<RexNode> conditions) {
    List<Key> keys = new ArrayList<>();
    List<RexNode> values = new ArrayList<>();
    List<RexNode> rest = new ArrayList<>();
    for (RexNode condition : conditions) {
      Equality equality = correlation(condition);
      if (equality == null) {
        rest.add(condition);
      } else {
        keys.add(equality.key());
        values.add(equality.value());
      }
    }
    return keys.isEmpty() ? null : Plans.filter(new KeyedRead(input, keys, values), rest);
  }
}
