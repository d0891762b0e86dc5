package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Comparison;
import org.patois.plan.Exprs;
import org.patois.plan.LateralJoin;
import org.patois.plan.Plans;
import org.patois.syntax.FromItem;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.expression.PredicateBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates joins. */
public final class JoinBinder {
  private final Scope outer;
  private final Level level;
  private final Binding binding;
  private final Typing typing;

  JoinBinder(Scope outer, Level level) {
    this.outer = outer;
    this.level = level;
    this.binding = outer.binding;
    this.typing = binding.typing;
  }

  Source bind(SqlJoin join, Scope lateral) {
    FromBinder items = new FromBinder(outer, level);
    Source left;
    try {
      left = items.bind(join.getLeft(), lateral);
    } catch (SqlError e) {
      if (e.is(SqlState.UNDEFINED_COLUMN) && binding.rules.joins().mayReadItsRight(join)) {
        return swapped(join, lateral);
      }
      throw e;
    }
    Boundary boundary = new Boundary(true);
    Source right = after(left, join.getRight(), lateral, boundary);
    JoinRelType type =
        switch (join.getJoinType()) {
          case LEFT -> JoinRelType.LEFT;
          case RIGHT -> JoinRelType.RIGHT;
          case FULL -> JoinRelType.FULL;
          default -> JoinRelType.INNER;
        };
    if (!(join.getRight() instanceof SqlJoin)
        && FromItem.of(join.getRight()).source != FromItem.Source.FUNCTIONS) {
      right = new Source(typing.joinedQuery(right.plan(), type), right.ranges(), right.columns());
    }
    return combine(
        join,
        type.generatesNullsOnLeft() ? marked(left) : left,
        type.generatesNullsOnRight() ? marked(right) : right,
        type,
        boundary);
  }

  /** Validates an item that may read the tables to its left, across a boundary. */
  private Source after(Source left, SqlNode item, Scope lateral, Boundary boundary) {
    return new FromBinder(outer, level)
        .bind(item, lateral.over(left, level, Clause.FROM).withoutAliases().behind(boundary));
  }

  /** Joins the right side first, so that the left can read it, and restores the column order. */
  private Source swapped(SqlJoin join, Scope lateral) {
    Source table = new FromBinder(outer, level).bind(join.getRight(), lateral);
    Boundary boundary = new Boundary(true);
    Source both =
        combine(
            join,
            table,
            after(table, join.getLeft(), lateral, boundary),
            JoinRelType.INNER,
            boundary);
    List<Attribute> columns = new ArrayList<>(both.columns());
    Collections.rotate(columns, -table.columns().size());
    return new Source(both.plan(), both.ranges(), columns);
  }

  /** Adds a column by which a missing row can be told from a row of NULLs. Unused, it is pruned. */
  private Source marked(Source source) {
    if (binding.has(Habit.TABLES_HAVE_NO_WHOLE_ROW)) {
      return source;
    }
    List<RexNode> columns = Plans.columns(source.plan());
    RexNode marker = new RexInputRef(columns.size(), typing.bool());
    columns.add(typing.truth(true));
    return new Source(
        Plans.project(source.plan(), columns),
        source.ranges().stream().map(range -> range.markedBy(marker)).toList(),
        source.columns());
  }

  /** Sets two sources side by side, with no plan yet. */
  public static Source beside(Binding binding, Source left, Source right) {
    int width = Plans.width(left.plan());
    List<Attribute> columns = new ArrayList<>(left.columns());
    columns.addAll(Attribute.shift(right.columns(), width));
    return new Source(
        left.plan(),
        merge(
            binding,
            left.ranges(),
            right.ranges().stream().map(range -> range.shift(width)).toList()),
        columns);
  }

  static List<Range> merge(Binding binding, List<Range> left, List<Range> right) {
    List<Range> ranges = new ArrayList<>(left);
    for (Range range : right) {
      if (!binding.tablesMayShareAlias()
          && !range.name().isEmpty()
          && left.stream().anyMatch(other -> other.name().equals(range.name()))) {
        throw binding.error(Problem.DUPLICATE_RANGE, range.name());
      }
      ranges.add(range);
    }
    binding.rules.joins().checkTableCount(ranges.size());
    return ranges;
  }

  private Source combine(
      SqlJoin join, Source left, Source right, JoinRelType type, Boundary boundary) {
    Source both = beside(binding, left, right);
    List<Attribute> columns = both.columns();
    List<RexNode> conditions = new ArrayList<>();
    if (join.isNatural() || join.getConditionType() == JoinConditionType.USING) {
      columns =
          using(
              join, left, columns.subList(left.columns().size(), columns.size()), type, conditions);
    } else if (join.getConditionType() == JoinConditionType.ON) {
      on(requireNonNull(join.getCondition()), both, type, conditions);
    }
    RexNode condition = conditions.isEmpty() ? typing.truth(true) : Exprs.and(conditions);
    if (boundary.slots().isEmpty()) {
      return new Source(
          Plans.join(left.plan(), right.plan(), condition, type), both.ranges(), columns);
    } else if (type.generatesNullsOnLeft()) {
      throw SqlState.INVALID_COLUMN_REFERENCE.error(
          "invalid reference to FROM-clause entry: the join must be INNER or LEFT for a LATERAL reference");
    }
    return new Source(
        new LateralJoin(
            left.plan(),
            right.plan(),
            boundary.slots(),
            boundary.values(),
            condition,
            type == JoinRelType.LEFT),
        both.ranges(),
        columns);
  }

  private void on(SqlNode condition, Source both, JoinRelType type, List<RexNode> conditions) {
    try {
      conditions.add(
          outer.over(both, level, Clause.JOIN).expressions().condition(condition, "JOIN/ON"));
    } catch (SqlError e) {
      if (!binding.onSeesLaterTables() || !e.is(SqlState.UNDEFINED_COLUMN)) {
        throw e;
      }
      level.postponeCondition(condition, type != JoinRelType.INNER);
    }
    if (type.generatesNullsOnLeft()) {
      level.markLateConditionsOuter();
    }
  }

  /** Adds the equalities of USING or NATURAL, and returns the columns of the join. */
  private List<Attribute> using(
      SqlJoin join,
      Source before,
      List<Attribute> right,
      JoinRelType type,
      List<RexNode> conditions) {
    List<Attribute> left = before.columns();
    Scope scope = outer.over(Clause.JOIN);
    NameBinder names = new NameBinder(scope);
    List<String> shared =
        join.isNatural()
            ? left.stream()
                .map(Attribute::name)
                .distinct()
                .filter(name -> !names.named(right, name).isEmpty())
                .toList()
            : SqlIdentifier.simpleNames((SqlNodeList) requireNonNull(join.getCondition()));
    List<Attribute> merged = new ArrayList<>();
    List<Attribute> leftRest = new ArrayList<>(left);
    List<Attribute> rightRest = new ArrayList<>(right);
    for (String name : shared) {
      Attribute first = sharedColumn(names.named(left, name), name, "left");
      Attribute second = sharedColumn(names.named(right, name), name, "right");
      if (!rightRest.remove(second)) {
        if (binding.has(Habit.USING_TOLERATES_DUPLICATES)) {
          continue;
        }
        throw SqlState.DUPLICATE_COLUMN.error(
            "column name \"%s\" appears more than once in USING clause", name);
      }
      // Both steps can refuse the pair of types, so their order decides which error is seen.
      Typed merge =
          binding.has(Habit.USING_MERGES_BEFORE_COMPARING)
              ? mergedValue(first.value(), second.value(), type)
              : null;
      Typed compared = binding.rules.joins().leftOperand(before, first, type, scope);
      conditions.add(
          new PredicateBinder(scope).compare(Comparison.EQUAL, compared, second.value()));
      Attribute column =
          new Attribute(
              first.name(),
              merge != null ? merge : mergedValue(first.value(), second.value(), type));
      if (binding.has(Habit.USING_KEEPS_COLUMN_ORDER)) {
        leftRest.set(left.indexOf(first), column);
      } else {
        leftRest.remove(first);
        merged.add(column);
      }
    }
    merged.addAll(leftRest);
    merged.addAll(rightRest);
    return merged;
  }

  private Attribute sharedColumn(List<Attribute> matches, String name, String side) {
    if (matches.isEmpty()) {
      throw binding.error(Problem.USING_COLUMN_MISSING, name, side);
    } else if (matches.size() > 1 && !binding.has(Habit.USING_TOLERATES_DUPLICATES)) {
      throw SqlState.AMBIGUOUS_COLUMN.error(
          "common column name \"%s\" appears more than once in %s table", name, side);
    }
    return matches.get(0);
  }

  private Typed mergedValue(Typed left, Typed right, JoinRelType type) {
    boolean eitherSide =
        type == JoinRelType.FULL
            || (type == JoinRelType.RIGHT
                && typing.rightJoinPrefersLeft(left.type(), right.type()));
    JoinRules rules = binding.rules.joins();
    return eitherSide
        ? rules.eitherValue(left, right, typing)
        : rules.oneValue(left, right, type, typing);
  }
}
