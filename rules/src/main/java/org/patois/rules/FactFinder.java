package org.patois.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.KeyTest;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RangeCall;
import org.patois.plan.Recursion;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/**
 * Reads {@link Fact}s from conditions. For one side of a join, subjects are over that side's row
 * and values over the other's.
 */
final class FactFinder {
  private final Dialect dialect;

  /** The columns that subjects read. */
  private final int from;

  private final int to;

  private FactFinder(Dialect dialect, int from, int to) {
    this.dialect = dialect;
    this.from = from;
    this.to = to;
  }

  /** The facts of conditions that are tested in turn. */
  static List<Fact> ofRow(List<RexNode> conditions, Dialect dialect) {
    FactFinder finder = new FactFinder(dialect, 0, Integer.MAX_VALUE);
    List<Fact> facts = new ArrayList<>();
    for (int i = 0; i < conditions.size(); i++) {
      RexNode condition = conditions.get(i);
      // A scan would run this sub-query at its first row, so a search may run it too.
      if (i == 0 && Expr.operationOf(condition) instanceof Operation.SubQuery) {
        finder.add(condition, facts);
      } else {
        finder.addIfFinite(condition, facts);
      }
    }
    return facts;
  }

  /** What a condition over a join's row says of one side. */
  static List<Fact> ofSide(RexNode condition, Join join, boolean left, Dialect dialect) {
    int width = Plans.width(join.getLeft());
    FactFinder finder = new FactFinder(dialect, left ? 0 : width, left ? width : Integer.MAX_VALUE);
    List<Fact> facts = new ArrayList<>();
    Exprs.conjuncts(condition).forEach(conjunct -> finder.addIfFinite(conjunct, facts));
    return facts;
  }

  /** An expression without the conversions around it that change neither value nor order. */
  static RexNode bare(RexNode value, Dialect dialect) {
    Operation operation = Expr.operationOf(value);
    return operation == Operation.Control.RELABEL
            || (operation instanceof Operation.Invoke call && dialect.keepsValue(call.routine()))
        ? bare(((Expr) value).operand(0), dialect)
        : value;
  }

  /** A search computes values that a scan might never reach, so none may be an endless query. */
  private void addIfFinite(RexNode condition, List<Fact> facts) {
    if (!Expr.has(condition, Expr.Trait.SUB_QUERY)
        || !Exprs.contains(
            condition,
            part ->
                Expr.operationOf(part) instanceof Operation.SubQuery query
                    && Plans.contains(query.plan(), Recursion.class::isInstance))) {
      add(condition, facts);
    }
  }

  private void add(RexNode condition, List<Fact> facts) {
    Operation operation = Expr.operationOf(condition);
    if (operation instanceof Operation.Control control) {
      addControl(control, (Expr) condition, facts);
    } else if (operation instanceof Operation.Compare compare) {
      Expr expr = (Expr) condition;
      addComparison(expr.operand(0), compare.comparison(), expr.operand(1), compare, facts);
      addComparison(
          expr.operand(1), compare.comparison().mirrored(), expr.operand(0), compare, facts);
    } else if (operation instanceof Operation.InList list) {
      List<RexNode> operands = ((Expr) condition).getOperands();
      List<RexNode> values = values(operands.subList(1, operands.size()));
      if (values != null) {
        addTest(operands.get(0), list.ordering(), new KeyTest.OneOf(values, false), facts);
      }
    } else if (operation instanceof Operation.SubQuery query) {
      addMembers((Expr) condition, query, facts);
    } else if (operation instanceof Operation.Invoke) {
      for (RangeCall call : dialect.rangeCalls((Expr) condition)) {
        List<RexNode> others = values(call.others());
        if (others != null) {
          RangeCall moved = new RangeCall(call.subject(), others, call.suits(), call.locator());
          addTest(call.subject(), null, new KeyTest.Matches(moved), facts);
        }
      }
    }
    addTruth(condition, true, facts);
  }

  /** A condition may itself be a key, or the predicate of a partial index. */
  private void addTruth(RexNode condition, boolean truth, List<Fact> facts) {
    RexNode value = Exprs.constant(truth, Exprs.typeOf(condition));
    addTest(condition, null, new KeyTest.OneOf(List.of(value), false), facts);
  }

  private void addControl(Operation.Control control, Expr expr, List<Fact> facts) {
    switch (control) {
      case AND -> expr.getOperands().forEach(operand -> add(operand, facts));
      case OR -> addBranches(expr, facts);
      // This is a copy from Conditions.split: a row on which it fails cannot pass the original.
      case TRY -> {
        if (expr.getOperands().size() == 2 && expr.operand(1).isAlwaysTrue()) {
          add(expr.operand(0), facts);
        }
      }
      case RECHECK, RELABEL, IS_TRUE -> add(expr.operand(0), facts);
      case LET -> {
        if (!Expr.has(expr.operand(0), Expr.Trait.VOLATILE)) {
          add(Exprs.bindSubject(expr.operand(1), expr.operand(0)), facts);
        }
      }
      case IS_NULL -> {
        RexNode none = Exprs.constant(null, Exprs.typeOf(expr.operand(0)));
        addTest(expr.operand(0), null, new KeyTest.OneOf(List.of(none), true), facts);
      }
      case NOT -> {
        if (Expr.operationOf(expr.operand(0)) == Operation.Control.IS_NULL) {
          addTest(((Expr) expr.operand(0)).operand(0), null, new KeyTest.NotNull(), facts);
        }
        addTruth(expr.operand(0), false, facts);
      }
      case ANY -> addElements(expr, facts);
      default -> {}
    }
  }

  private void addBranches(Expr or, List<Fact> facts) {
    List<List<Fact>> branches = new ArrayList<>();
    for (RexNode operand : or.getOperands()) {
      List<Fact> branch = new ArrayList<>();
      add(operand, branch);
      if (branch.isEmpty()) {
        return;
      }
      branches.add(branch);
    }
    facts.add(new Fact.Either(branches));
  }

  private void addComparison(
      RexNode subject,
      Comparison comparison,
      RexNode other,
      Operation.Compare by,
      List<Fact> facts) {
    List<RexNode> value = values(List.of(other));
    if (value != null) {
      KeyTest test =
          switch (comparison) {
            case EQUAL, SAME -> new KeyTest.OneOf(value, comparison == Comparison.SAME);
            case NOT_EQUAL -> new KeyTest.NotNull();
            default -> new KeyTest.Bound(comparison, value.get(0));
          };
      addTest(subject, Exprs.isNull(other) ? null : by.ordering(), test, facts);
    }
  }

  private void addElements(Expr any, List<Fact> facts) {
    if (Expr.operationOf(any.operand(1)) instanceof Operation.Compare compare
        && compare.comparison() == Comparison.EQUAL) {
      Expr equality = (Expr) any.operand(1);
      RexNode array =
          Expr.operationOf(bare(equality.operand(1), dialect)) == Operation.Control.ELEMENT
              ? any.operand(0)
              : Expr.of(
                  Operation.Control.MAP,
                  Exprs.typeOf(any.operand(0)),
                  any.operand(0),
                  equality.operand(1));
      List<RexNode> value = values(List.of(array));
      if (value != null) {
        addTest(
            equality.operand(0), compare.ordering(), new KeyTest.ElementOf(value.get(0)), facts);
      }
    }
  }

  private void addMembers(Expr in, Operation.SubQuery query, List<Fact> facts) {
    int columns = query.orderings().size();
    List<RexNode> outer = in.getOperands().subList(columns, in.getOperands().size());
    if (query.reduction() == Operation.Reduction.IN
        && query.repeatable()
        && !Expr.anyHas(outer, Expr.Trait.READS_ROW)
        && values(outer) != null) {
      for (int i = 0; i < columns; i++) {
        addTest(in.operand(i), query.orderings().get(i), new KeyTest.MemberOf(in, i), facts);
      }
    }
  }

  private void addTest(
      RexNode subject, @Nullable Ordering ordering, KeyTest test, List<Fact> facts) {
    BitSet read = Exprs.columns(subject);
    if (read.nextSetBit(0) >= from && read.length() <= to) {
      facts.add(new Fact.Tested(Exprs.shift(bare(subject, dialect), -from), ordering, test));
    }
  }

  /** Expressions as the values of a test; null unless they are the same for every subject. */
  private @Nullable List<RexNode> values(List<RexNode> values) {
    if (Expr.anyHas(values, Expr.Trait.VOLATILE) || Expr.anyHas(values, Expr.Trait.OPEN_ELEMENT)) {
      return null;
    } else if (!Expr.anyHas(values, Expr.Trait.READS_ROW)) {
      return values;
    }
    int first = Exprs.columns(values).nextSetBit(from);
    return first >= 0 && first < to
        ? null
        : Exprs.map(values, value -> Exprs.shift(value, from == 0 ? -to : 0));
  }
}
