package org.patois.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Columns;
import org.patois.batch.Groups;
import org.patois.batch.Scratch;
import org.patois.batch.Threads;
import org.patois.plan.Key;
import org.patois.session.Session;

/** The groups of one grouping set, with the states of their aggregates. */
final class GroupTable {
  private final int keyCount;
  private final ImmutableBitSet set;
  private final int[] members;
  private final Groups groups;
  private final Aggregates.States states;

  /** Takes all the grouping's keys, and a guess at the number of rows. */
  GroupTable(List<Key> keys, ImmutableBitSet set, Aggregates.States states, long rows) {
    this.keyCount = keys.size();
    this.set = set;
    this.members = set.toArray();
    this.states = states;
    this.groups = new Groups(set.asList().stream().map(i -> keys.get(i).ordering()).toList(), rows);
    if (set.isEmpty()) {
      // This group exists even if no row does.
      number(Batch.ofNulls(0, 1));
    }
  }

  ImmutableBitSet set() {
    return set;
  }

  int size() {
    return groups.size();
  }

  private void number(Batch keys) {
    groups.add(keys, states.groups());
    states.extend(groups.size());
  }

  /** Takes a batch that ends with all the grouping's keys. */
  void add(Batch batch) {
    if (keyCount > 0) {
      number(own(batch, key -> batch.width() - keyCount + key));
    }
    states.add(batch);
  }

  private Batch own(Batch batch, IntUnaryOperator columnOfKey) {
    Column[] keys = new Column[members.length];
    Arrays.setAll(keys, i -> batch.column(columnOfKey.applyAsInt(members[i])));
    return new Batch(keys, batch.size());
  }

  /** Takes in the groups of a table that has at least these keys. */
  void merge(GroupTable later) {
    int first = 0;
    for (Batch keys : later.groups.firstRows()) {
      Session.checkRunning();
      number(own(keys, later.set::indexOf));
      states.merge(later.states, first, keys.size());
      first += keys.size();
    }
  }

  /** The keys, the number of the grouping set and the aggregates, as a grouping gives them. */
  Source results(int setNumber, Threads threads) {
    Columns keys = Columns.of(groups.firstRows(), members.length, threads);
    Column number = Column.constant(setNumber);
    return Source.of(
        keys.parts(),
        () -> {
          Scratch scratch = new Scratch();
          return part -> {
            Batch own = keys.part(part, scratch);
            Column[] all = new Column[keyCount + 1];
            Arrays.setAll(all, i -> set.get(i) ? own.column(set.indexOf(i)) : Column.NULL);
            all[keyCount] = number;
            return new Batch(all, own.size())
                .with(states.results(part * Batch.CAPACITY, own.size()));
          };
        });
  }
}
