package org.patois.rules;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.IndexPath;
import org.patois.plan.KeyTest;
import org.patois.plan.KeyedRead;
import org.patois.plan.Operation;
import org.patois.plan.Slot;
import org.patois.plan.TableRead;

/**
 * Recognises a plan that starts from a few rows of an index, and reaches each other large table
 * through one. Its operators adapt as they run, and the costs of hashing say nothing about it.
 */
final class KeyedPlans {
  private KeyedPlans() {}

  /** Takes a plan that {@link IndexPlanner} has marked. */
  static boolean include(RelNode plan, Estimates estimates) {
    List<TableRead> large = new ArrayList<>();
    Set<Slot> outerRows = new HashSet<>();
    collect(plan, estimates, large, outerRows);
    return large.stream().allMatch(scan -> !scan.paths.isEmpty() || !scan.pickers.isEmpty())
        && large.stream().anyMatch(scan -> isStart(scan, outerRows, estimates));
  }

  private static void collect(
      RelNode node, Estimates estimates, List<TableRead> large, Set<Slot> outerRows) {
    if (node instanceof TableRead scan && estimates.tableRows(scan) > Bounds.FEW_ROWS) {
      large.add(scan);
    } else if (node instanceof KeyedRead read && read.partner != null) {
      outerRows.add(read.partner);
    }
    node.getInputs().forEach(input -> collect(input, estimates, large, outerRows));
  }

  private static boolean isStart(TableRead scan, Set<Slot> outerRows, Estimates estimates) {
    if (!scan.pickers.isEmpty()
        || scan.paths.stream().anyMatch(path -> outerRows.contains(path.partner()))) {
      return true;
    }
    List<IndexPath> own = scan.paths.stream().filter(path -> path.partner() == null).toList();
    return !own.isEmpty()
        && (scan.filters.stream()
                .anyMatch(filter -> Exprs.contains(filter, KeyedPlans::isGivenLater))
            || own.stream().anyMatch(path -> listsKeys(path, (TableDefinition) scan.relation))
            || estimates.rows(scan) <= Bounds.FEW_ROWS);
  }

  /** Whether a path spells out whole unique keys, which tells its size without a sample. */
  private static boolean listsKeys(IndexPath path, TableDefinition table) {
    return path.probes().stream()
        .allMatch(
            probe ->
                probe.equalities().size() == probe.keys().size()
                    && probe.equalities().stream()
                        .allMatch(test -> test instanceof KeyTest.OneOf keys && !keys.nullMatches())
                    && table.indexes().stream()
                        .anyMatch(index -> index.isUnique() && index.name().equals(probe.index())));
  }

  private static boolean isGivenLater(RexNode value) {
    Operation operation = Expr.operationOf(value);
    return operation instanceof Operation.Parameter || operation instanceof Operation.Variable;
  }
}
