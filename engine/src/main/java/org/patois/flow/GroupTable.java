package org.patois.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.GroupRun;
import org.patois.batch.Groups;
import org.patois.batch.Threads;
import org.patois.plan.Key;
import org.patois.type.Ordering;

/** The groups of one grouping set, with the states of their aggregates. */
final class GroupTable {
  private final int keyCount;
  private final ImmutableBitSet set;
  private final int[] members;

  /** Rows are added to the first. There are others only once tables have been merged. */
  private List<GroupRun<Aggregates.States>> runs;

  /** Takes all the grouping's keys, and a guess at the number of rows. */
  GroupTable(List<Key> keys, ImmutableBitSet set, Aggregates.States states, long rows) {
    this.keyCount = keys.size();
    this.set = set;
    this.members = set.toArray();
    List<Ordering> orderings = set.asList().stream().map(i -> keys.get(i).ordering()).toList();
    this.runs = List.of(new GroupRun<>(new Groups(orderings, rows, true), states));
    if (set.isEmpty()) {
      // This group exists even if no row does.
      number(Batch.ofNulls(0, 1));
    }
  }

  ImmutableBitSet set() {
    return set;
  }

  int size() {
    return runs.stream().mapToInt(GroupRun::size).sum();
  }

  private void number(Batch keys) {
    GroupRun<Aggregates.States> run = runs.get(0);
    run.groups().add(keys, run.states().groups());
    run.states().extend(run.groups().size());
  }

  /** Takes a batch that ends with all the grouping's keys. */
  void add(Batch batch) {
    if (keyCount > 0) {
      number(own(batch, key -> batch.width() - keyCount + key));
    }
    runs.get(0).states().add(batch);
  }

  private Batch own(Batch batch, IntUnaryOperator columnOfKey) {
    Column[] keys = new Column[members.length];
    Arrays.setAll(keys, i -> batch.column(columnOfKey.applyAsInt(members[i])));
    return new Batch(keys, batch.size());
  }

  /** Takes in tables of the same set, of the rows that follow. */
  void merge(List<GroupTable> later, Threads threads) {
    List<GroupRun<Aggregates.States>> all = new ArrayList<>(runs);
    later.forEach(table -> all.addAll(table.runs));
    runs = GroupRun.merge(all, threads);
  }

  /** Takes in the groups of a table that has more keys. */
  void rollUp(GroupTable finer) {
    finer.runs.forEach(run -> runs.get(0).takeAll(run, keys -> own(keys, finer.set::indexOf)));
  }

  /** The keys, the number of the grouping set and the aggregates, as a grouping gives them. */
  Flow results(int setNumber, Run run) {
    Column number = Column.constant(setNumber);
    return GroupSources.of(
        runs,
        run,
        (own, states, first) -> {
          Column[] all = new Column[keyCount + 1];
          Arrays.setAll(all, i -> set.get(i) ? own.column(set.indexOf(i)) : Column.NULL);
          all[keyCount] = number;
          return new Batch(all, own.size()).with(states.results(first, own.size()));
        });
  }
}
