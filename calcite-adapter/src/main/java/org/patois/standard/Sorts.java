package org.patois.standard;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Interop;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.PlanFacts;
import org.patois.standard.unnest.Ties;

/** Lowers ORDER BY and LIMIT. */
final class Sorts {
  private final Lowering lowering;

  Sorts(Lowering lowering) {
    this.lowering = lowering;
  }

  Lowered sort(Sorting sort, long offset, @Nullable Long count) {
    Lowered input = lowering.readyFor(Key.values(sort.keys), lowering.lower(sort.input()));
    Fields fields = new Fields();
    input.columns().forEach(fields::append);
    RelCollation order = RelCollations.of(order(sort.keys, input, fields));
    Lowered sorted = fields.over(input).sort(order, offset, count);
    return new Lowered(sorted.node(), sorted.columns().subList(0, input.columns().size()));
  }

  /** Adds the fields to sort by. Calcite wants none of them twice. */
  List<RelFieldCollation> order(List<Key> keys, Lowered input, Fields fields) {
    List<Value> values = lowering.scalars.ownValues(Key.values(keys), input.columns());
    Map<Integer, RelFieldCollation> order = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      Key key = keys.get(i);
      if (key.descending() == key.nullsFirst()
          && Interop.of(lowering.dialect).pitfalls().contains(Interop.Pitfall.NULLS_SORTED_HIGH)) {
        RexNode isNull =
            lowering.operators.builder.makeCall(SqlStdOperatorTable.IS_NULL, values.get(i).rex());
        int flag = fields.indexOf(new Value(isNull, lowering.dialect.library().type("bool")));
        order.putIfAbsent(flag, collation(flag, key));
      }
      int field = fields.indexOf(lowering.keys.forSorting(values.get(i), key.ordering()));
      order.putIfAbsent(field, collation(field, key));
    }
    return List.copyOf(order.values());
  }

  private static RelFieldCollation collation(int field, Key key) {
    return new RelFieldCollation(
        field,
        key.descending()
            ? RelFieldCollation.Direction.DESCENDING
            : RelFieldCollation.Direction.ASCENDING,
        key.nullsFirst()
            ? RelFieldCollation.NullDirection.FIRST
            : RelFieldCollation.NullDirection.LAST);
  }

  /** Calcite's counts are constants that fit an int. */
  @Nullable Lowered limit(Limit limit) {
    lowering.keepsFirstRowsOf(limit.input());
    if (!Stream.of(limit.offset, limit.count).filter(Objects::nonNull).allMatch(Sorts::isSmall)) {
      return null;
    }
    long offset = Objects.requireNonNullElse(number(limit.offset), 0L);
    Long count = number(limit.count);
    if (!limit.ties.isEmpty()) {
      return count != null
              && count > 0
              && limit.input() instanceof Sorting sort
              && isPlain(sort)
              && sort.keys.equals(limit.ties)
              && !PlanFacts.isOrdered(sort.input())
          ? withTies(sort, limit.offset, offset + count)
          : null;
    }
    RelNode input =
        limit.input() instanceof TableRead scan ? PlanFacts.expanded(scan) : limit.input();
    if (Long.valueOf(0).equals(count) && isNoticed(input)) {
      return null;
    } else if (input instanceof Sorting sort && isPlain(sort)) {
      return sort(sort, offset, count);
    } else if (count == null || !isNoticedRowByRow(input)) {
      return lowering.lower(input).sort(RelCollations.EMPTY, offset, count);
    } else if (input instanceof Project project && offset == 0) {
      RelNode first = limit.rebuild(List.of(project.getInput()), UnaryOperator.identity());
      return lowering.lower(Plans.project(first, project.getProjects()));
    }
    // Calcite's limit reads one row more than it gives.
    return null;
  }

  /** The window stays ours, which keeps the order of the rows that tie. */
  private Lowered withTies(Sorting sort, @Nullable RexNode offset, long last) {
    RelNode kept = Ties.byRank(sort, last, lowering.dialect);
    lowering.keepsFirstRowsOf(kept);
    RelNode rows = Sorting.of(kept, sort.keys);
    return lowering.lower(offset == null ? rows : new Limit(rows, offset, null, List.of()));
  }

  private static boolean isPlain(Sorting sort) {
    return Plans.subQueries(sort).isEmpty()
        && !Expr.anyHas(Key.values(sort.keys), Expr.Trait.VOLATILE);
  }

  private static boolean isNoticed(RelNode plan) {
    return Plans.has(plan, Expr.Trait.MAY_FAIL) || Plans.has(plan, Expr.Trait.VOLATILE);
  }

  /** Whether asking for one more row could fail, have an effect, or never end. */
  private static boolean isNoticedRowByRow(RelNode plan) {
    if (plan instanceof Sorting || plan instanceof Grouping) {
      return false;
    }
    return plan instanceof Recursion
        || !Plans.expressions(plan).stream().allMatch(Exprs::isHarmless)
        || plan.getInputs().stream().anyMatch(Sorts::isNoticedRowByRow);
  }

  private static boolean isSmall(RexNode count) {
    return Exprs.isConstant(count)
        && Objects.requireNonNullElse(number(count), 0L) <= Integer.MAX_VALUE / 2;
  }

  private static @Nullable Long number(@Nullable RexNode count) {
    return count == null ? null : (Long) Exprs.valueOf(count);
  }
}
