package org.patois.validate.query;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.patois.error.Problem;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Sorting;
import org.patois.profile.Switch;
import org.patois.syntax.Queries;
import org.patois.type.DataType;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;

/** Joins queries by UNION, INTERSECT and EXCEPT, and the rows of VALUES. */
public final class CompoundBinder {
  private final Binding binding;
  private final Typing typing;

  public CompoundBinder(Binding binding) {
    this.binding = binding;
    this.typing = binding.typing;
  }

  /** Both arms of a set operator with the same column types, and the columns of the result. */
  record Aligned(RelNode left, RelNode right, List<Query.Output> columns) {}

  Aligned align(Queries.SetOperation operation, Query left, Query right) {
    String name = operation.getKind().name();
    if (left.columns().size() != right.columns().size()) {
      throw binding.error(
          Problem.SET_COLUMNS_DIFFER, name, operation.isAll() ? name + " ALL" : name);
    }
    List<RexNode> leftValues = new ArrayList<>();
    List<RexNode> rightValues = new ArrayList<>();
    List<Query.Output> columns = new ArrayList<>();
    for (int i = 0; i < left.columns().size(); i++) {
      Query.Output first = left.columns().get(i);
      Query.Output second = right.columns().get(i);
      List<Typed> unified = typing.unify(List.of(first.value(), second.value()), name, null);
      leftValues.add(unified.get(0).rex());
      rightValues.add(unified.get(1).rex());

      boolean compares = operation.getKind() != SqlKind.UNION || !operation.isAll();
      Typed column = binding.rules.compounds().column(left, second, unified, i, compares, typing);
      columns.add(new Query.Output(first.name(), first.label(), column, column));
    }
    return new Aligned(
        Plans.project(left.plan(), leftValues), Plans.project(right.plan(), rightValues), columns);
  }

  Query combine(Queries.SetOperation operation, Query left, Query right) {
    Aligned arms = align(operation, left, right);
    Query query =
        new Query(
            arms.left,
            arms.columns,
            Stream.concat(left.matchers().stream(), right.matchers().stream()).toList());
    query =
        binding.has(Habit.COMPOUND_REMEMBERS_ARMS) ? query.with(Query.Arms.of(left, right)) : query;
    boolean all = operation.isAll();
    if (operation.getKind() == SqlKind.UNION && all) {
      return query.with(append(arms.left, arms.right));
    }
    List<Key> keys = query.values().stream().map(typing::key).toList();
    boolean sorted = binding.profile.has(Switch.SORTED_GROUPS);

    // An engine that merges sorted arms keeps the right one of two equal rows.
    RelNode plan =
        operation.getKind() == SqlKind.UNION
            ? new Deduplication(
                sorted ? append(arms.right, arms.left) : append(arms.left, arms.right), keys)
            : new SetMatch(
                arms.left, arms.right, operation.getKind() == SqlKind.INTERSECT, all, keys);
    return query.with(sorted ? Sorting.of(plan, keys) : plan);
  }

  /** Keeps a long chain of UNION ALL flat. */
  private static RelNode append(RelNode left, RelNode right) {
    List<RelNode> inputs =
        new ArrayList<>(left instanceof Append ? left.getInputs() : List.of(left));
    inputs.add(right);
    return new Append(inputs);
  }

  /** The table of some rows that are equally long, with one type for each column. */
  Query values(List<List<Typed>> written) {
    List<List<RexNode>> rows =
        written.stream().<List<RexNode>>map(row -> new ArrayList<>(row.size())).toList();
    List<Query.Output> columns = new ArrayList<>();
    for (int i = 0; i < written.get(0).size(); i++) {
      int position = i;
      List<Typed> arms = written.stream().map(row -> row.get(position)).toList();
      List<Typed> unified = typing.unify(arms, "VALUES", null);
      for (int row = 0; row < rows.size(); row++) {
        rows.get(row).add(unified.get(row).rex());
      }
      Typed column = typing.merge(arms, unified, i);
      columns.add(new Query.Output("column" + (i + 1), column, column));
    }
    List<DataType> types = columns.stream().map(column -> column.column().type()).toList();
    return new Query(new RowList(binding.cluster, types, rows), columns, List.of());
  }
}
