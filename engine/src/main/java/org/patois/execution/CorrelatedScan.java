package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.flow.BareScan;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.KeyedRead;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;

/**
 * A scan for the rows that equal an outer value which can fail, as in {@code b.id = a.id + 3}. It
 * looks them up in a hash table. If the value does fail, a plain scan finds out whether any row
 * gets that far.
 */
final class CorrelatedScan implements Searchable {
  private final Evaluator sought;
  private final Searchable hashed;
  private final Searchable plain;

  private record Tie(Key key, RexNode value) {}

  CorrelatedScan(TableRead scan, PlanCompiler compiler) {
    Tie tie = requireNonNull(tie(scan));
    sought = compiler.evaluator(tie.value);
    hashed = Searchable.of(compiler.compile(keyed(scan, tie)));
    plain = Searchable.of(new ScanOperator(scan, compiler));
  }

  static boolean applies(RelNode node) {
    return node instanceof TableRead scan
        && scan.relation instanceof TableDefinition
        && scan.paths.isEmpty()
        && scan.pickers.isEmpty()
        && tie(scan) != null;
  }

  /** Only the first condition that can fail will do, or the look-up would hide that one's error. */
  private static @Nullable Tie tie(TableRead scan) {
    RexNode first = Iterables.find(scan.filters, filter -> !Exprs.isHarmless(filter), null);
    if (!(first instanceof Expr condition
        && condition.operation() instanceof Operation.Compare compare
        && compare.comparison() == Comparison.EQUAL
        && !Expr.has(condition, Expr.Trait.VOLATILE)
        && !Expr.has(condition, Expr.Trait.SUB_QUERY))) {
      return null;
    }
    for (int side = 0; side < 2; side++) {
      RexNode own = condition.operand(side);
      RexNode outer = condition.operand(1 - side);
      if (Exprs.isHarmless(own)
          && Expr.has(own, Expr.Trait.READS_ROW)
          && Plans.freeSlots(own).isEmpty()
          && !Exprs.isHarmless(outer)
          && !Expr.has(outer, Expr.Trait.READS_ROW)
          && !Plans.freeSlots(outer).isEmpty()) {
        return new Tie(new Key(own, compare.ordering(), false, false), outer);
      }
    }
    return null;
  }

  private static RelNode keyed(TableRead scan, Tie tie) {
    BareScan bare = new BareScan(scan);
    RelNode matches =
        new KeyedRead(bare.scan, Key.map(List.of(tie.key), bare::restate), List.of(tie.value));
    return Plans.project(
        Plans.filter(matches, Exprs.map(scan.filters, bare::restate)),
        Exprs.map(scan.projections, bare::restate));
  }

  @Override
  public Reading read(Execution execution, Wanted wanted) {
    try {
      sought.evaluate(Evaluator.NO_ROW, execution);
    } catch (SqlError e) {
      e.rethrowIfFinal();
      return plain.read(execution, wanted);
    }
    return hashed.read(execution, wanted);
  }
}
