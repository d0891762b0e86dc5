package org.patois.flow;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.patois.aggregate.Tally;
import org.patois.batch.Batch;
import org.patois.eval.Frame;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.TableRead;

/**
 * Hash aggregation. Groups come in the order of their first rows, one grouping set after another.
 * Threads have states of their own only if merging those is exact; otherwise the statement's thread
 * adds all rows, in their order.
 */
final class GroupStage implements Stage {
  private final Grouping grouping;
  private final Stage input;
  private final Aggregates aggregates;
  private final Projector keys;
  private final long rows;
  private final boolean merges;

  /** Whether the input takes long enough for other threads to read it ahead. */
  private final boolean readsAhead;

  /** Whether the rows are grouped by all the keys, and the sets are then made of those groups. */
  private final boolean rollsUp;

  private volatile boolean speculates = true;

  GroupStage(Grouping grouping, FlowCompiler compiler) {
    this.grouping = grouping;
    input = compiler.stage(grouping.input());
    aggregates = new Aggregates(grouping, compiler);
    List<RexNode> appended = new ArrayList<>(aggregates.distinctValues);
    appended.addAll(Key.values(grouping.keys));
    keys = Projector.appending(grouping.input(), appended, compiler);
    rows = (long) compiler.rows(grouping.input());
    merges = grouping.aggregates.stream().allMatch(Tally::mergesInOrder);
    readsAhead = !(grouping.input() instanceof TableRead);
    rollsUp =
        grouping.sets.size() > 1 && grouping.aggregates.stream().allMatch(Tally::mergesInAnyOrder);
  }

  @Override
  public Flow open(Run run, List<KeyFilter> filters) {
    List<KeyFilter> passed =
        KeyFilter.move(
            filters,
            i ->
                i < grouping.keys.size() && grouping.sets.stream().allMatch(set -> set.get(i))
                    ? KeyFilter.columnOf(grouping.keys.get(i))
                    : -1);
    List<GroupTable> tables;
    try {
      tables = group(run, passed, speculates);
    } catch (Aggregates.Misspeculated e) {
      speculates = false;
      tables = group(run, passed, false);
    }
    List<Supplier<Flow>> results = new ArrayList<>();
    for (GroupTable table : tables) {
      int set = results.size();
      results.add(() -> table.results(set, run));
    }
    return Flow.ofAll(run, results);
  }

  /** A table for each grouping set. */
  private List<GroupTable> group(Run run, List<KeyFilter> filters, boolean speculative) {
    Function<Frame, Aggregates.States> states = aggregates.open(run, speculative);
    BiFunction<List<ImmutableBitSet>, Frame, List<GroupTable>> fresh =
        (sets, frame) ->
            sets.stream()
                .map(set -> new GroupTable(grouping.keys, set, states.apply(frame), rows))
                .toList();
    List<ImmutableBitSet> filled =
        rollsUp ? List.of(ImmutableBitSet.range(grouping.keys.size())) : grouping.sets;
    Flow flow = input.open(run, filters).then(keys.open(run));
    List<GroupTable> tables;
    if (merges) {
      List<List<GroupTable>> partial =
          flow.fold(frame -> fresh.apply(filled, frame), GroupStage::add);
      tables = partial.get(0);
      for (int i = 0; i < tables.size(); i++) {
        int set = i;
        tables.get(set).merge(Lists.transform(Util.skip(partial), later -> later.get(set)), run);
      }
    } else {
      List<GroupTable> all = fresh.apply(filled, run.frame());
      flow.inOrder(batch -> batch, readsAhead ? Batch::copy : null)
          .forEachRemaining(batch -> add(all, batch));
      tables = all;
    }
    return rollsUp
        ? rollUp(tables.get(0), set -> fresh.apply(List.of(set), run.frame()).get(0))
        : tables;
  }

  private static void add(List<GroupTable> tables, Batch batch) {
    tables.forEach(table -> table.add(batch));
  }

  /** Makes each set of the fewest groups that have its keys. */
  private List<GroupTable> rollUp(GroupTable finest, Function<ImmutableBitSet, GroupTable> fresh) {
    List<GroupTable> tables = new ArrayList<>();
    for (ImmutableBitSet set : grouping.sets) {
      GroupTable from = finest;
      for (GroupTable made : tables) {
        from = made.set().contains(set) && made.size() < from.size() ? made : from;
      }
      GroupTable table = from.set().equals(set) ? from : fresh.apply(set);
      if (table != from) {
        table.rollUp(from);
      }
      tables.add(table);
    }
    return tables;
  }
}
