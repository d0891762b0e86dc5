package org.patois.sqlite.typing;

import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.TableRead;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.typing.ResultUse;

/**
 * Where SQLite keeps the mark that makes {@code json_array(x)} embed x rather than quote it. The
 * mark stays on a value that is handed on as it is, and is lost in a table or a sorter.
 */
final class JsonSubtype {
  private static final Set<String> RETURN_AN_ARGUMENT =
      Set.of("nullif", "min", "max", "$cast_json_text");

  private JsonSubtype() {}

  static boolean passesThrough(Routine routine) {
    return RETURN_AN_ARGUMENT.contains(routine.name()) && routine.builtIn();
  }

  /** A scalar sub-query keeps the mark of a column, but not if it calls a function that sets it. */
  static boolean survives(RexNode result, ResultUse use) {
    return use == ResultUse.INLINED || (use == ResultUse.OPERAND && !isSetIn(result));
  }

  private static boolean isSetIn(RexNode value) {
    return Exprs.contains(
        value,
        part -> {
          Operation operation = Expr.operationOf(part);
          if (operation instanceof Operation.Pending pending
              && pending.use() instanceof AggregateUse use) {
            return sets(use.call()) || use.arguments().stream().anyMatch(JsonSubtype::isSetIn);
          }
          return operation instanceof Operation.Invoke call && sets(call);
        });
  }

  private static boolean sets(Operation.Invoke call) {
    return call.routine().signature().result() == SqliteTypes.JSON;
  }

  /** SQLite stores the right side of a RIGHT JOIN, and of a LEFT JOIN if it is itself a join. */
  static boolean survivesJoin(RelNode query, JoinRelType join) {
    return join == JoinRelType.INNER || (join == JoinRelType.LEFT && readsOneFunction(query));
  }

  private static boolean readsOneFunction(RelNode query) {
    return query instanceof Project || query instanceof Filter
        ? readsOneFunction(query.getInput(0))
        : query instanceof Expansion;
  }

  /** GROUP BY needs no sorter where the rowid or an index of the first table gives its order. */
  static boolean survivesGrouping(RelNode input, List<RexNode> keys) {
    if (keys.isEmpty()) {
      return true;
    } else if (input instanceof Project project) {
      return survivesGrouping(
          project.getInput(), Exprs.map(keys, key -> Exprs.substitute(key, project.getProjects())));
    } else if (input instanceof Filter || input instanceof Join || input instanceof LateralJoin) {
      RelNode first = input.getInput(0);
      int width = first.getRowType().getFieldCount();
      return Exprs.columns(keys).length() <= width && survivesGrouping(first, keys);
    }
    return input instanceof TableRead read
        && read.relation instanceof TableDefinition table
        && (keys.stream()
                .anyMatch(key -> key instanceof RexInputRef ref && ref.getIndex() == table.rowKey())
            || table.indexes().stream().anyMatch(index -> orders(index, keys)));
  }

  private static boolean orders(Index index, List<RexNode> keys) {
    List<RexNode> indexed = Key.values(index.keys());
    return index.predicate() == null
        && ((index.isUnique() && keys.containsAll(indexed))
            || indexed.subList(0, Math.min(indexed.size(), keys.size())).containsAll(keys));
  }
}
