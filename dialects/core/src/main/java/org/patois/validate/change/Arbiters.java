package org.patois.validate.change;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.syntax.Collate;
import org.patois.syntax.Mutation;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.scope.Scope;

/** Finds the unique indexes that an ON CONFLICT clause is about. */
public class Arbiters {
  private final Binding binding;
  protected final TableDefinition table;
  private final Mutation.Upsert upsert;
  protected final List<Typed> keys;

  /** The conditions that the clause says hold. */
  protected final List<RexNode> known;

  /** Takes a scope over the table's row. */
  protected Arbiters(Scope scope, TableDefinition table, Mutation.Upsert upsert) {
    this.binding = scope.binding;
    this.table = table;
    this.upsert = upsert;
    this.keys =
        upsert.keys().stream().map(key -> scope.expressions().settled(key.value())).toList();
    SqlNode where = upsert.predicate();
    this.known =
        where == null ? List.of() : Exprs.conjuncts(scope.expressions().condition(where, "WHERE"));
  }

  Set<String> names() {
    String constraint = upsert.constraint();
    List<Index> found =
        table.indexes().stream()
            .filter(Index::isUnique)
            .filter(
                index ->
                    constraint != null
                        ? index.constraint() && index.name().equals(constraint)
                        : keys.isEmpty() || matches(index))
            .limit(maxIndexes())
            .toList();
    if (found.isEmpty() && constraint != null) {
      throw table.hasConstraint(constraint)
          ? SqlState.WRONG_OBJECT_TYPE.error(
              "constraint in ON CONFLICT clause has no associated index")
          : SqlState.UNDEFINED_OBJECT.error(
              "constraint \"%s\" for table \"%s\" does not exist", constraint, table.name());
    } else if (found.isEmpty() && !keys.isEmpty()) {
      throw binding.error(Problem.NO_ARBITER);
    }
    return found.stream().map(Index::name).collect(Collectors.toSet());
  }

  protected boolean matches(Index index) {
    List<RexNode> values = Key.values(index.keys());
    if (!Set.copyOf(values).equals(Set.copyOf(Typed.rexes(keys)))) {
      return false;
    }
    for (int i = 0; i < keys.size(); i++) {
      Typed key = keys.get(i);
      if (upsert.keys().get(i).value() instanceof Collate
          && IntStream.range(0, values.size())
              .noneMatch(
                  at ->
                      values.get(at).equals(key.rex())
                          && index.collations().get(at).equals(key.collation()))) {
        return false;
      }
    }
    RexNode predicate = index.predicate();
    return predicate == null || satisfies(predicate);
  }

  /** How many of the matching indexes the clause is about. */
  protected long maxIndexes() {
    return Long.MAX_VALUE;
  }

  /** Whether the clause's WHERE vouches for the predicate of a partial index. */
  protected boolean satisfies(RexNode predicate) {
    return Exprs.conjuncts(predicate).stream().allMatch(this::isImplied);
  }

  private boolean isImplied(RexNode wanted) {
    return known.stream().anyMatch(given -> implies(plain(given), plain(wanted)));
  }

  private static boolean implies(RexNode given, RexNode wanted) {
    if (given.equals(wanted)) {
      return true;
    } else if (Expr.operationOf(wanted) == Operation.Control.OR) {
      return ((Expr) wanted).getOperands().stream().anyMatch(arm -> implies(given, plain(arm)));
    }
    // A comparison holds only of values that are not NULL.
    return Expr.operationOf(given) instanceof Operation.Compare
        && Expr.operationOf(wanted) == Operation.Control.NOT
        && ((Expr) wanted).operand(0) instanceof Expr test
        && test.operation() == Operation.Control.IS_NULL
        && ((Expr) given).getOperands().contains(test.operand(0));
  }

  /** An equality with its constant last, or without it if that is TRUE or FALSE. */
  private static RexNode plain(RexNode condition) {
    if (!(condition instanceof Expr expr
        && expr.operation() instanceof Operation.Compare compare
        && compare.comparison() == Comparison.EQUAL)) {
      return condition;
    }
    List<RexNode> sides =
        Exprs.isConstant(expr.operand(0)) ? Lists.reverse(expr.getOperands()) : expr.getOperands();
    if (Exprs.valueOf(sides.get(1)) instanceof Boolean truth) {
      return truth ? sides.get(0) : Exprs.not(sides.get(0));
    }
    return Expr.of(compare, expr.dataType(), sides);
  }
}
