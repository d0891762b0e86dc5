package org.patois.execution;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.plan.Exprs;
import org.patois.typing.Dialect;

/** A table's computed columns, defaults and checks, compiled. */
final class RowRules {
  /** The computed columns, each after those that it reads. */
  final int[] computed;

  final int[] required;
  final Evaluator[] checks;

  /** The default or computed value of each column that may need it. */
  final Map<Integer, Evaluator> expressions = new HashMap<>();

  private final PlanCompiler compiler;

  RowRules(TableDefinition table, Dialect dialect) {
    compiler = new PlanCompiler(dialect, false);
    List<Column> columns = table.columns();
    Set<Integer> order = new LinkedHashSet<>();
    IntStream.range(0, columns.size()).forEach(position -> visit(position, columns, order, 0));
    computed = Ints.toArray(order);
    required =
        IntStream.range(0, columns.size())
            .filter(position -> columns.get(position).notNull() != null)
            .toArray();
    checks = compiler.evaluators(Lists.transform(table.checks(), TableDefinition.Check::condition));
  }

  private static void visit(int position, List<Column> columns, Set<Integer> order, int depth) {
    Column column = columns.get(position);
    if (depth > columns.size()) {
      throw SqlState.INVALID_OBJECT_DEFINITION.error(
          "generated column loop on \"%s\"", column.name());
    } else if (column.isComputed() && !order.contains(position)) {
      Exprs.columns(requireNonNull(column.expression())).stream()
          .forEach(read -> visit(read, columns, order, depth + 1));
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
