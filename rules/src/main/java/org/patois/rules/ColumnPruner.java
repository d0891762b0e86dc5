package org.patois.rules;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.KeyedRead;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.MatchJoin;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;

/** Works down a plan with the columns that are needed, and rebuilds it without the others. */
final class ColumnPruner {
  /** A plan, and which of the original columns it still has, in order. */
  private record Pruned(RelNode plan, ImmutableBitSet kept) {
    RexNode renumber(RexNode value) {
      return kept.length() == kept.cardinality() ? value : Exprs.renumber(value, kept::indexOf);
    }
  }

  private static final ColumnPruner PLAIN = new ColumnPruner((read, needed) -> whole(read));

  /** What becomes of a reader of a WITH item, given the columns that are needed of it. */
  private final BiFunction<SpoolRead, ImmutableBitSet, Pruned> readers;

  private ColumnPruner(BiFunction<SpoolRead, ImmutableBitSet, Pruned> readers) {
    this.readers = readers;
  }

  static RelNode prune(RelNode plan) {
    return PLAIN.pruneBelow(plan);
  }

  /** A plan of just some of its columns. */
  static RelNode keepOnly(RelNode plan, ImmutableBitSet needed) {
    return PLAIN.exactly(plan, needed);
  }

  /** The columns of a WITH item that any of its readers needs. */
  static ImmutableBitSet columnsRead(Spool spool) {
    ImmutableBitSet.Builder all = ImmutableBitSet.builder();
    new ColumnPruner(
            (read, needed) -> {
              all.addAll(read.slot == spool.slot ? needed : ImmutableBitSet.of());
              return whole(read);
            })
        .withSubQueries(spool.input(), new IdentityHashMap<>());
    return all.build();
  }

  /** The body of a WITH, reading an item that has kept only some columns. */
  static RelNode withReaders(Spool spool, RelNode item, ImmutableBitSet kept) {
    return new ColumnPruner(
            (read, needed) ->
                read.slot == spool.slot
                    ? new Pruned(new SpoolRead(read.slot, item), kept)
                    : whole(read))
        .withSubQueries(spool.input(), new IdentityHashMap<>());
  }

  private RelNode withSubQueries(RelNode plan, Map<RelNode, RelNode> done) {
    return pruneSubQueries(pruneBelow(plan), done);
  }

  private RelNode pruneSubQueries(RelNode node, Map<RelNode, RelNode> done) {
    return Plans.mapSubQueries(
        Plans.mapInputs(node, input -> pruneSubQueries(input, done)),
        inner -> withSubQueries(inner, done),
        done);
  }

  private static Pruned whole(RelNode node) {
    return new Pruned(node, ImmutableBitSet.range(Plans.width(node)));
  }

  private RelNode pruneBelow(RelNode plan) {
    return prune(plan, ImmutableBitSet.range(Plans.width(plan))).plan;
  }

  private static ImmutableBitSet reads(List<RexNode> values) {
    return ImmutableBitSet.fromBitSet(Exprs.columns(values));
  }

  private Pruned prune(RelNode wrapped, ImmutableBitSet needed) {
    RelNode node = wrapped.stripped();
    if (node instanceof Project project) {
      ImmutableBitSet kept = withVolatile(needed, project.getProjects());
      List<RexNode> values = select(project.getProjects(), kept);
      Pruned input = prune(project.getInput(), reads(values));
      return new Pruned(Plans.project(input.plan, Exprs.map(values, input::renumber)), kept);
    } else if (node instanceof TableRead scan) {
      ImmutableBitSet kept = withVolatile(needed, scan.projections);
      return new Pruned(scan.with(scan.filters, select(scan.projections, kept)), kept);
    } else if (node instanceof Join || node instanceof LateralJoin) {
      return join(node, needed);
    } else if (node instanceof MatchJoin join) {
      return matchJoin(join, needed);
    } else if (node instanceof SpoolRead read) {
      return readers.apply(read, needed);
    } else if (node instanceof Grouping grouping) {
      return grouping(grouping, needed);
    } else if (node instanceof Append union) {
      return new Pruned(
          new Append(union.getInputs().stream().map(arm -> exactly(arm, needed)).toList()), needed);
    } else if (node instanceof Filter
        || node instanceof Sorting
        || node instanceof Limit
        || node instanceof Deduplication
        || node instanceof KeyedRead
        || node instanceof Windowing
        || node instanceof Expansion
        || node instanceof Spool) {
      return passThrough(node, needed);
    }
    return whole(Plans.mapInputs(node, this::pruneBelow));
  }

  private static ImmutableBitSet withVolatile(ImmutableBitSet needed, List<RexNode> values) {
    ImmutableBitSet kept = needed;
    for (int i = 0; i < values.size(); i++) {
      kept = Expr.has(values.get(i), Expr.Trait.VOLATILE) ? kept.set(i) : kept;
    }
    return kept;
  }

  private static <T> List<T> select(List<T> values, ImmutableBitSet kept) {
    return kept.asList().stream().map(values::get).toList();
  }

  private RelNode exactly(RelNode plan, ImmutableBitSet needed) {
    Pruned pruned = prune(plan, needed);
    return Plans.project(
        pruned.plan, Exprs.map(select(Plans.columns(plan), needed), pruned::renumber));
  }

  /** For a node whose row is that of its first input, perhaps with columns of its own after it. */
  private Pruned passThrough(RelNode node, ImmutableBitSet needed) {
    int width = Plans.width(node.getInput(0));
    Pruned input =
        prune(node.getInput(0), needed.get(0, width).union(reads(Plans.expressions(node))));
    List<RelNode> inputs = new ArrayList<>(List.of(input.plan));
    node.getInputs().stream().skip(1).forEach(other -> inputs.add(pruneBelow(other)));
    return new Pruned(
        Plans.rebuild(node, inputs, input::renumber),
        input.kept.union(ImmutableBitSet.range(width, Plans.width(node))));
  }

  private Pruned join(RelNode node, ImmutableBitSet needed) {
    int width = Plans.width(node.getInput(0));
    int end = width + Plans.width(node.getInput(1));
    ImmutableBitSet used = needed.union(reads(Plans.expressions(node)));
    Pruned left = prune(node.getInput(0), used.get(0, width));
    Pruned right = prune(node.getInput(1), used.get(width, end).shift(-width));
    Pruned both = new Pruned(node, left.kept.union(right.kept.shift(width)));
    return new Pruned(
        Plans.rebuild(node, List.of(left.plan, right.plan), both::renumber), both.kept);
  }

  private Pruned matchJoin(MatchJoin node, ImmutableBitSet needed) {
    int width = Plans.width(node.input());
    Pruned both = join(node, needed.get(0, width));
    return new Pruned(
        both.plan, both.kept.get(0, width).union(ImmutableBitSet.range(width, Plans.width(node))));
  }

  private Pruned grouping(Grouping grouping, ImmutableBitSet needed) {
    int first = grouping.keys.size() + 1;
    ImmutableBitSet aggregates = needed.get(first, Plans.width(grouping)).shift(-first);
    // With no keys and no aggregates there is one group, whatever the input.
    RelNode source =
        grouping.keys.isEmpty() && aggregates.isEmpty()
            ? RowList.unit(grouping.getCluster())
            : grouping.input();
    Grouping fewer =
        new Grouping(source, grouping.keys, grouping.sets, select(grouping.aggregates, aggregates));
    Pruned input = prune(source, reads(Plans.expressions(fewer)));
    return new Pruned(
        fewer.rebuild(List.of(input.plan), input::renumber),
        needed.union(ImmutableBitSet.range(first)));
  }
}
