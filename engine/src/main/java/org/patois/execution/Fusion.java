package org.patois.execution;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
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
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;

/**
 * Decides, for each run of an aggregate, whether a generated loop runs it, and over which table.
 */
final class Fusion {
  /** A table of fewer rows is hashed quickly enough, whatever it is joined to. */
  private static final int LARGE = 50_000;

  private static final Set<String> ORDER_FREE = Set.of("count", "sum", "avg", "min", "max");

  /** A loop joins this many rows in the time that the plain operators take to search for one. */
  private static final int JOIN_ADVANTAGE = 64;

  private final List<TableDefinition> tables = new ArrayList<>();
  private final boolean hasIndexes;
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
      return source instanceof TableRead scan && scan.relation instanceof TableDefinition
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
    hasIndexes =
        written != null && collectTables(grouping) && !Plans.has(grouping, Expr.Trait.VOLATILE);
  }

  /** Says whether any of them can be read through an index. */
  private boolean collectTables(RelNode plan) {
    boolean indexed = false;
    if (plan instanceof TableRead scan && scan.relation instanceof TableDefinition table) {
      tables.add(table);
      indexed = !scan.paths.isEmpty();
    }
    for (RelNode input : plan.getInputs()) {
      indexed |= collectTables(input);
    }
    return indexed;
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
    FusedAggregate loop = warmth.isHot(size(way, execution)) ? way.loop.get().orElse(null) : null;
    return loop == null
        ? null
        : loop.groups(ScanOperator.rows(way.scan, execution), newGroup, execution);
  }

  /** How many rows the plain operators may read through indexes before a loop is better; or -1. */
  long indexBudget(Execution execution) {
    if (!hasIndexes) {
      return -1;
    }
    long rows = 0;
    for (TableDefinition table : tables) {
      rows += execution.snapshot().table(table).rows().count();
    }
    long advantage = tables.size() == 1 ? Reading.SCAN_ADVANTAGE : JOIN_ADVANTAGE;
    return Math.max((long) Reading.FEW * tables.size(), rows / advantage);
  }

  private static int size(Way way, Execution execution) {
    return execution.snapshot().table((TableDefinition) way.scan.relation).rows().count();
  }
}
