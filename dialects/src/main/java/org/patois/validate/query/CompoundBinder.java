package org.patois.validate.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.error.Problem;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.SetMatch;
import org.patois.plan.Sorting;
import org.patois.profile.Switch;
import org.patois.sqlite.value.Affinity;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;

/** Joins queries by UNION, INTERSECT and EXCEPT. */
public final class CompoundBinder {
  private final Binding binding;
  private final Typing typing;

  public CompoundBinder(Binding binding) {
    this.binding = binding;
    this.typing = binding.typing;
  }

  /** Both arms of a set operator with the same column types, and the columns of the result. */
  record Aligned(RelNode left, RelNode right, List<Query.Output> columns) {}

  Aligned align(Phrase operation, Query left, Query right) {
    String name = operation.form().name();
    if (left.columns().size() != right.columns().size()) {
      throw binding.error(
          Problem.SET_COLUMNS_DIFFER, name, operation.word().isEmpty() ? name : name + " ALL");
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
      Typed column = typing.merge(armsOf(left, i, second.written()), unified, i);
      // UNION ALL compares nothing, so collations that clash are no error yet.
      boolean compares = operation.form() != Form.UNION || operation.word().isEmpty();
      column = compares || binding.sqlite ? column : column.asColumn(i);
      columns.add(new Query.Output(first.name(), first.label(), column, column));
    }
    return new Aligned(
        Plans.project(left.plan(), leftValues), Plans.project(right.plan(), rightValues), columns);
  }

  /**
   * What the column of one more arm is merged with: the earlier arms together or, to see if they
   * suit the first affinity, each.
   */
  private static List<Typed> armsOf(Query left, int column, Typed next) {
    Typed earlier = left.columns().get(column).written();
    return Affinity.of(earlier) == Affinity.NONE && Affinity.of(next) != Affinity.NONE
        ? Stream.concat(left.eachArm().stream().map(arm -> arm.get(column)), Stream.of(next))
            .toList()
        : List.of(earlier, next);
  }

  Query combine(Phrase operation, Query left, Query right) {
    Aligned arms = align(operation, left, right);
    Query query =
        new Query(
            arms.left,
            arms.columns,
            Stream.concat(left.matchers().stream(), right.matchers().stream()).toList());
    query = binding.sqlite ? query.with(Query.Arms.of(left, right)) : query;
    boolean all = !operation.word().isEmpty();
    if (operation.form() == Form.UNION && all) {
      return query.with(append(arms.left, arms.right));
    }
    List<Key> keys = query.values().stream().map(typing::key).toList();
    boolean sorted = binding.profile.has(Switch.SORTED_GROUPS);

    // An engine that merges sorted arms keeps the right one of two equal rows.
    RelNode plan =
        operation.form() == Form.UNION
            ? new Deduplication(
                sorted ? append(arms.right, arms.left) : append(arms.left, arms.right), keys)
            : new SetMatch(arms.left, arms.right, operation.form() == Form.INTERSECT, all, keys);
    return query.with(sorted ? Sorting.of(plan, keys) : plan);
  }

  /** Keeps a long chain of UNION ALL flat. */
  private static RelNode append(RelNode left, RelNode right) {
    List<RelNode> inputs =
        new ArrayList<>(left instanceof Append ? left.getInputs() : List.of(left));
    inputs.add(right);
    return new Append(inputs);
  }

  /**
   * To a query that reads it, SQLite's compound has its first arm's collations, and integers turn
   * real in a REAL column.
   */
  Query asTable(Query query) {
    return retyped(
        query,
        Query.Arms::first,
        (column, first) -> {
          Typed value = column.with(first.derivation());
          boolean cast =
              Expr.operationOf(first.rex()) instanceof Operation.Invoke call
                  && call.routine().name().startsWith("$cast_");
          return Affinity.of(value) != Affinity.REAL
              ? value
              : cast ? value.with(Affinity.NUMERIC) : stored(value);
        });
  }

  /** In an expression, SQLite's compound has its last arm's affinities and collations. */
  public Query asOperand(Query query) {
    return retyped(
        query,
        Query.Arms::last,
        (column, last) -> column.with(last.derivation()).with(last.hint().unapplied()));
  }

  private Typed stored(Typed value) {
    return value.with(typing.assign(value, typing.columnFor("", value)).rex());
  }

  /** Changes each column of a compound by what one of its arms has there. */
  private static Query retyped(
      Query query, Function<Query.Arms, List<Typed>> arm, BinaryOperator<Typed> change) {
    Query.Arms arms = query.arms();
    if (arms == null) {
      return query;
    }
    List<RexNode> values = new ArrayList<>();
    List<Query.Output> columns = new ArrayList<>();
    for (Query.Output output : query.columns()) {
      Typed value = change.apply(output.column(), arm.apply(arms).get(columns.size()));
      Typed column = value.with(new RexInputRef(columns.size(), value.type()));
      values.add(value.rex());
      columns.add(new Query.Output(output.name(), output.label(), column, column));
    }
    return new Query(Plans.project(query.plan(), values), columns, query.matchers());
  }
}
