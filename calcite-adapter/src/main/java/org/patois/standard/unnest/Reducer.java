package org.patois.standard.unnest;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.plan.AggregateUse;
import org.patois.plan.Deduplication;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.standard.call.Declarations;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** Makes one value of a sub-query's rows, for each set of outer values. */
final class Reducer {
  private final Operation.SubQuery query;
  private final DataType type;
  private final Intrinsics intrinsics;
  private final boolean singleRow;

  Reducer(Operation.SubQuery query, DataType type, Intrinsics intrinsics) {
    this.query = query;
    this.type = type;
    this.intrinsics = intrinsics;
    this.singleRow = hasAtMostOneRow(query.plan());
  }

  private static boolean hasAtMostOneRow(RelNode plan) {
    if (plan instanceof Project || plan instanceof Filter || plan instanceof Sorting) {
      return hasAtMostOneRow(plan.getInput(0));
    } else if (plan instanceof Limit limit) {
      return limit.count != null
          && limit.ties.isEmpty()
          && Long.valueOf(1).equals(Exprs.valueOf(limit.count));
    }
    return plan instanceof Grouping grouping
        ? grouping.keys.isEmpty() && grouping.sets.size() == 1
        : plan instanceof RowList list && list.rows.size() <= 1;
  }

  /** The rows to reduce, with only the columns that count. */
  RelNode rows() {
    RelNode plan =
        query.reduction() == Operation.Reduction.IN
            ? PlanFacts.unordered(query.plan())
            : query.plan();
    return query.reduction() == Operation.Reduction.EXISTS
        ? Plans.project(
            plan instanceof Project ? plan.getInput(0) : plan, List.of(intrinsics.truth()))
        : plan;
  }

  /**
   * Takes rows that start with some keys. Gives at most one row for each value of these, which
   * starts with them and ends with what {@link #value} needs.
   */
  RelNode reduce(RelNode rows, List<Key> keys) {
    List<RexNode> columns = Plans.columns(rows).subList(keys.size(), Plans.width(rows));
    return switch (query.reduction()) {
      case EXISTS, FIRST -> first(rows, keys);
      case SCALAR ->
          singleRow
              ? first(rows, keys)
              : group(rows, keys, Reductions.Only.class, columns.subList(0, 1), PseudoTypes.ANY);
      case ARRAY -> elements(rows, keys, columns.get(0));
      case IN -> {
        List<RexNode> arguments = new ArrayList<>(List.of(Exprs.internal(query.orderings())));
        arguments.addAll(columns.subList(0, query.orderings().size()));
        yield group(rows, keys, Reductions.Members.class, arguments, PseudoTypes.ANY);
      }
    };
  }

  /** The aggregate has the order itself, since a database's grouping need not keep its input's. */
  private RelNode elements(RelNode rows, List<Key> keys, RexNode element) {
    if (rows instanceof Project project && PlanFacts.isOrdered(rows)) {
      UnaryOperator<RexNode> below = value -> Exprs.substitute(value, project.getProjects());
      return elements(project.getInput(), Key.map(keys, below), below.apply(element));
    }
    boolean sorted = rows instanceof Sorting && !PlanFacts.isOrdered(rows.getInput(0));
    boolean reliesOnOrder = !sorted && !keys.isEmpty() && PlanFacts.isOrdered(rows);
    List<RexNode> arguments = List.of(element);
    Operation.Invoke call =
        Declarations.aggregate(
            reliesOnOrder ? Reductions.ElementsInTurn.class : Reductions.Elements.class,
            arguments,
            type);
    AggregateUse use =
        new AggregateUse(
            call,
            arguments,
            null,
            List.of(),
            sorted ? ((Sorting) rows).keys : List.of(),
            List.of());
    return new Grouping(
        sorted ? rows.getInput(0) : rows,
        keys,
        List.of(ImmutableBitSet.range(keys.size())),
        List.of(use));
  }

  private RelNode first(RelNode rows, List<Key> keys) {
    RelNode narrow = Plans.project(rows, Plans.columns(rows).subList(0, keys.size() + 1));
    if (singleRow) {
      return narrow;
    } else if (query.slots().isEmpty()) {
      return new Limit(narrow, null, intrinsics.number(1), List.of());
    } else if (query.reduction() != Operation.Reduction.EXISTS) {
      return new Deduplication(narrow, keys);
    }
    List<RexNode> marked = new ArrayList<>(Key.values(keys));
    RelNode found = new Deduplication(Plans.project(rows, marked), keys);
    marked.add(intrinsics.truth());
    return Plans.project(found, marked);
  }

  private static RelNode group(
      RelNode rows, List<Key> keys, Class<?> aggregate, List<RexNode> arguments, DataType result) {
    return new Grouping(
        rows,
        keys,
        List.of(ImmutableBitSet.range(keys.size())),
        List.of(
            AggregateUse.plain(Declarations.aggregate(aggregate, arguments, result), arguments)));
  }

  /** The sub-query's value, from the last column of {@link #reduce}, which is NULL for no row. */
  RexNode value(RexNode reduced, List<RexNode> probes) {
    return switch (query.reduction()) {
      case EXISTS -> Exprs.relabel(Exprs.not(intrinsics.isNull(reduced)), type);
      case FIRST -> Exprs.relabel(reduced, type);
      case SCALAR ->
          singleRow
              ? Exprs.relabel(reduced, type)
              : Declarations.call(Reductions.class, "single", List.of(reduced), type);
      case ARRAY ->
          Expr.of(
              Operation.Control.COALESCE,
              type,
              reduced,
              Exprs.constant(ArrayValue.of(List.of()), type));
      case IN ->
          Declarations.call(
              Reductions.class,
              "among",
              Lists.asList(
                  reduced,
                  Exprs.internal(
                      new Reductions.Shape(
                          Plans.types(query.plan()).subList(0, probes.size()), query.orderings())),
                  probes.toArray(new RexNode[0])),
              type);
    };
  }
}
