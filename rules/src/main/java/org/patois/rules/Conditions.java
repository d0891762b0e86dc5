package org.patois.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * Splits a filter's conditions into those that may run earlier, on rows that something in between
 * would have dropped, and those that must wait.
 */
final class Conditions {
  final List<RexNode> moved = new ArrayList<>();
  final List<RexNode> kept = new ArrayList<>();

  private Conditions() {}

  /**
   * Moves the eligible conditions. One that can fail stays, and sends ahead a copy that lets a row
   * through instead of failing.
   */
  static Conditions split(List<RexNode> conditions, Predicate<RexNode> eligible) {
    Conditions split = new Conditions();
    for (RexNode condition : conditions) {
      if (!eligible.test(condition)
          || Expr.has(condition, Expr.Trait.VOLATILE)
          || Expr.operationOf(condition) == Operation.Control.RECHECK) {
        split.kept.add(condition);
      } else if (Exprs.isHarmless(condition)) {
        split.moved.add(condition);
      } else {
        split.moved.add(tried(condition));
        split.kept.add(Expr.of(Operation.Control.RECHECK, Exprs.typeOf(condition), condition));
      }
    }
    return split;
  }

  static Conditions split(Filter filter, Predicate<RexNode> eligible) {
    return split(Exprs.conjuncts(filter.getCondition()), eligible);
  }

  /** A copy of a condition that lets a row through instead of failing. */
  static RexNode tried(RexNode condition) {
    DataType bool = Exprs.typeOf(condition);
    return Expr.of(Operation.Control.TRY, bool, condition, Exprs.constant(true, bool));
  }

  static RexNode withoutRecheck(RexNode condition) {
    return Expr.operationOf(condition) == Operation.Control.RECHECK
        ? ((Expr) condition).operand(0)
        : condition;
  }

  /** The condition of which this is a copy that cannot fail; itself if it is no such copy. */
  static RexNode withoutTry(RexNode condition) {
    return condition instanceof Expr copy
            && copy.operation() == Operation.Control.TRY
            && copy.getOperands().size() == 2
            && copy.operand(1).isAlwaysTrue()
        ? copy.operand(0)
        : condition;
  }

  /** Whether a condition reads only columns from one index up to, but not including, another. */
  static Predicate<RexNode> within(int from, int to) {
    return condition -> {
      BitSet read = Exprs.columns(condition);
      return read.isEmpty() || (read.nextSetBit(0) >= from && read.length() <= to);
    };
  }

  /**
   * Whether a condition gives one answer for all the values that some keys hold equal, as 1.0 and
   * 1.00 are. It does if it reads nothing else, and either such values are identical or it only
   * compares them as the keys do.
   */
  static boolean dependsOnlyOn(RexNode condition, List<Key> keys) {
    if (!(condition instanceof Expr expr)) {
      return keys.stream().anyMatch(key -> key.value().equals(condition) && isIdentity(key));
    }
    Ordering ordering =
        expr.operation() instanceof Operation.Compare compare
            ? compare.ordering()
            : expr.operation() instanceof Operation.InList list ? list.ordering() : null;
    return expr.getOperands().stream()
        .allMatch(
            operand ->
                dependsOnlyOn(operand, keys)
                    || keys.stream()
                        .anyMatch(
                            key -> key.value().equals(operand) && key.ordering().equals(ordering)));
  }

  /** Whether the values that a key holds equal are the same in every way. */
  static boolean isIdentity(Key key) {
    Class<?> values = Exprs.typeOf(key.value()).valueClass();
    return values == Integer.class
        || values == Long.class
        || values == Short.class
        || values == Boolean.class
        || key.ordering().equals(Collation.DEFAULT);
  }

  /** Puts the moved conditions over a node's first input, and the others over the node. */
  @Nullable RelNode around(RelNode node, UnaryOperator<RexNode> translate) {
    if (moved.isEmpty()) {
      return null;
    }
    List<RelNode> inputs = new ArrayList<>(node.getInputs());
    inputs.set(0, Plans.filter(inputs.get(0), Exprs.map(moved, translate)));
    return Plans.filter(Plans.rebuild(node, inputs, UnaryOperator.identity()), kept);
  }
}
