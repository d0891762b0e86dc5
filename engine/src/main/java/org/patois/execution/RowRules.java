package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Evaluator;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.syntax.Definition;
import org.patois.typing.Dialect;

/** A table's computed columns, defaults and checks, compiled. */
final class RowRules {
  /** The computed columns, each after those that it reads. */
  final int[] computed;

  /** The columns that are NOT NULL, the computed ones last. */
  final int[] required;

  final Evaluator[] checks;

  /** For each index that holds no rows, what may fail when the engine would compute its keys. */
  final Evaluator[] indexed;

  /** The default or computed value of each column that may need it. */
  final Map<Integer, Evaluator> expressions = new HashMap<>();

  /** Whether the rowid is AUTOINCREMENT. */
  final boolean rowKeysIncrease;

  private final PlanCompiler compiler;

  RowRules(TableDefinition table, Dialect dialect) {
    compiler = new PlanCompiler(dialect, false);
    Index primary = table.primaryKey();
    rowKeysIncrease =
        primary != null && primary.uniqueness() == Definition.Uniqueness.PRIMARY_INCREASING;
    List<Column> columns = table.columns();
    Set<Integer> order = new LinkedHashSet<>();
    IntStream.range(0, columns.size()).forEach(position -> visit(position, columns, order));
    computed = Ints.toArray(order);
    required =
        IntStream.range(0, columns.size())
            .filter(position -> columns.get(position).notNull() != null)
            .boxed()
            .sorted(Comparator.comparing(position -> columns.get(position).isComputed()))
            .mapToInt(Integer::intValue)
            .toArray();
    checks = compiler.evaluators(Lists.transform(table.checks(), TableDefinition.Check::condition));
    indexed =
        compiler.evaluators(
            table.indexes().stream()
                .filter(index -> !index.holdsRows())
                .flatMap(RowRules::fallible)
                .toList());
  }

  private static Stream<RexNode> fallible(Index index) {
    RexNode predicate = index.predicate();
    return index.expressions().stream()
        .map(
            value ->
                predicate == null || value == predicate
                    ? value
                    : Expr.of(
                        Operation.Control.CASE,
                        Exprs.typeOf(value),
                        predicate,
                        value,
                        Exprs.constant(null, Exprs.typeOf(value))))
        .filter(
            value ->
                Expr.has(value, Expr.Trait.MAY_FAIL) && !Expr.has(value, Expr.Trait.SUB_QUERY));
  }

  private static void visit(int position, List<Column> columns, Set<Integer> order) {
    Column column = columns.get(position);
    if (column.isComputed() && !order.contains(position)) {
      Exprs.columns(requireNonNull(column.expression())).stream()
          .forEach(read -> visit(read, columns, order));
      order.add(position);
    }
  }

  Evaluator expression(int position, Column column) {
    return expressions.computeIfAbsent(
        position,
        key ->
            compiler.evaluator(
                column.isComputed() ? requireNonNull(column.expression()) : column.defaultValue()));
  }
}
