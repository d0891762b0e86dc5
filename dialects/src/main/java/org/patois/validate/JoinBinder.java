package org.patois.validate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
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
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.profile.Switch;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Validates joins. */
final class JoinBinder {
  private static final int SQLITE_MAX_TABLES = 64;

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
    Source left = items.bind(join.getLeft(), lateral);
    Boundary boundary = new Boundary(true);
    Source right =
        items.bind(
            join.getRight(),
            lateral.over(left, level, Clause.FROM).withoutAliases().behind(boundary));
    JoinRelType type =
        switch (join.getJoinType()) {
          case LEFT -> JoinRelType.LEFT;
          case RIGHT -> JoinRelType.RIGHT;
          case FULL -> JoinRelType.FULL;
          default -> JoinRelType.INNER;
        };
    return combine(
        join,
        type.generatesNullsOnLeft() ? marked(left) : left,
        type.generatesNullsOnRight() ? marked(right) : right,
        type,
        boundary);
  }

  /** Adds a column by which a missing row can be told from a row of NULLs. Unused, it is pruned. */
  private Source marked(Source source) {
    if (binding.sqlite) {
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
  static Source beside(Binding binding, Source left, Source right) {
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
      if (!binding.profile.has(Switch.LOOSE_NAMES)
          && !range.name().isEmpty()
          && left.stream().anyMatch(other -> other.name().equals(range.name()))) {
        throw binding.error(Problem.DUPLICATE_RANGE, range.name());
      }
      ranges.add(range);
    }
    if (binding.sqlite && ranges.size() > SQLITE_MAX_TABLES) {
      throw SqlState.PROGRAM_LIMIT_EXCEEDED.error("at most %d tables in a join", SQLITE_MAX_TABLES);
    }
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
              join,
              left.columns(),
              columns.subList(left.columns().size(), columns.size()),
              type,
              conditions);
    } else if (join.getConditionType() == JoinConditionType.ON) {
      on(requireNonNull(join.getCondition()), both, type, conditions);
    }
    RexNode condition = conditions.isEmpty() ? typing.truth(true) : Exprs.and(conditions);
    if (boundary.slots.isEmpty()) {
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
            boundary.slots,
            boundary.values,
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
      if (!binding.profile.has(Switch.LOOSE_NAMES) || !e.is(SqlState.UNDEFINED_COLUMN)) {
        throw e;
      }
      level.lateConditions.put(condition, type != JoinRelType.INNER);
    }
    if (type.generatesNullsOnLeft()) {
      level.lateConditions.replaceAll((late, outerJoin) -> true);
    }
  }

  /** Adds the equalities of USING or NATURAL, and returns the columns of the join. */
  private List<Attribute> using(
      SqlJoin join,
      List<Attribute> left,
      List<Attribute> right,
      JoinRelType type,
      List<RexNode> conditions) {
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
        if (binding.sqlite) {
          continue;
        }
        throw SqlState.DUPLICATE_COLUMN.error(
            "column name \"%s\" appears more than once in USING clause", name);
      }
      Attribute column =
          new Attribute(first.name(), mergedValue(first.value(), second.value(), type));
      conditions.add(
          new PredicateBinder(scope).compare(Comparison.EQUAL, first.value(), second.value()));
      if (binding.sqlite) {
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
    } else if (matches.size() > 1 && !binding.sqlite) {
      throw SqlState.AMBIGUOUS_COLUMN.error(
          "common column name \"%s\" appears more than once in %s table", name, side);
    }
    return matches.get(0);
  }

  private Typed mergedValue(Typed left, Typed right, JoinRelType type) {
    // CockroachDB keeps one side as it is, and asks only that the two compare.
    boolean kept =
        binding.cockroach
            && type != JoinRelType.FULL
            && left.type().category() == right.type().category();
    List<Typed> pair =
        kept ? List.of(left, right) : typing.unify(List.of(left, right), "JOIN/USING", null);
    if (type != JoinRelType.FULL) {
      int side = type == JoinRelType.RIGHT ? 1 : 0;
      return binding.sqlite ? List.of(left, right).get(side) : pair.get(side);
    }
    RexNode either = Expr.of(Operation.Control.COALESCE, pair.get(0).type(), Typed.rexes(pair));
    return binding.sqlite ? left.with(either) : typing.result(either, pair);
  }
}
