package org.patois.execution;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.storage.RowStore;

/**
 * Decides, for each run of an aggregate, whether a generated loop runs it, and over which table.
 */
final class Fusion {
  /** A table of fewer rows is hashed quickly enough, whatever it is joined to. */
  private static final int LARGE = 50_000;

  private static final Set<String> ORDER_FREE = Set.of("count", "sum", "avg", "min", "max");

  private final Warmth warmth;
  private final @Nullable Way written;
  private final @Nullable Way swapped;

  /** A plan for the aggregate, and the scan that drives its loop. */
  private record Way(TableRead scan, Supplier<Optional<FusedAggregate>> loop) {
    static @Nullable Way of(Grouping grouping, PlanCompiler compiler) {
      RelNode source = grouping;
      while (!source.getInputs().isEmpty()) {
        source = source.getInput(0);
      }
      return source instanceof TableRead scan
              && scan.lookup == null
              && scan.relation instanceof TableDefinition
          ? new Way(
              scan,
              Suppliers.memoize(
                  () ->
                      Optional.ofNullable(compiler.generator.kernel(grouping))
                          .map(kernel -> new FusedAggregate(kernel, compiler))))
          : null;
    }
  }

  Fusion(Grouping grouping, PlanCompiler compiler) {
    warmth = new Warmth(compiler.alwaysGenerate);
    written = Way.of(grouping, compiler);
    Grouping other = withSidesSwapped(grouping);
    swapped = other == null ? null : Way.of(other, compiler);
  }

  private static @Nullable Grouping withSidesSwapped(Grouping grouping) {
    if (!(grouping.input() instanceof Join join)
        || join.getJoinType() != JoinRelType.INNER
        || !grouping.aggregates.stream()
            .map(use -> use.call().routine())
            .allMatch(routine -> routine.builtIn() && ORDER_FREE.contains(routine.name()))) {
      return null;
    }
    int left = Plans.width(join.getLeft());
    int right = Plans.width(join.getRight());
    UnaryOperator<RexNode> move =
        value -> Exprs.renumber(value, column -> column < left ? column + right : column - left);
    RelNode turned =
        Plans.join(
            join.getRight(), join.getLeft(), move.apply(join.getCondition()), JoinRelType.INNER);
    return (Grouping) grouping.rebuild(List.of(turned), move);
  }

  /** The groups; null where the plain operators must find them. */
  @Nullable List<@Nullable Object[]> groups(
      UnaryOperator<@Nullable Object[]> newGroup, Execution execution) {
    if (written == null) {
      return null;
    }
    Way way = written;
    if (swapped != null
        && size(swapped, execution) > Math.max(LARGE, 2L * size(written, execution))) {
      way = swapped;
    }
    RowStore rows = ScanOperator.rows(way.scan, execution);
    FusedAggregate loop = warmth.isHot(rows.count()) ? way.loop.get().orElse(null) : null;
    return loop == null ? null : loop.groups(rows, newGroup, execution);
  }

  private static int size(Way way, Execution execution) {
    return execution.snapshot().table((TableDefinition) way.scan.relation).rows().count();
  }
}
