package org.patois.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.Util;
import org.patois.session.Session;

/**
 * The groups of some consecutive rows, less those that have moved to an earlier run. Threads can
 * look groups up side by side, but only one can insert. So where most groups of a run are new, they
 * stay where they are.
 *
 * @param <S> the states of the groups
 */
public record GroupRun<S extends GroupRun.States<S>>(Groups groups, S states, BitSet moved) {
  /** Each run that stays is searched for the groups of all later ones. */
  private static final int MOST_RUNS = 4;

  private static final int LEAST_STAYING = 512;
  private static final int MOST_SLICES = 16;

  /** A look-up costs about as much as plainer work on so many rows. */
  private static final int LOOK_UP_COST = 8;

  /** What is kept for each group besides its first row. */
  public interface States<S> {
    /** Makes room for groups up to a number. */
    void extend(int groupCount);

    /** Takes in consecutive groups of later states, given for each the group here, or -1. */
    void merge(S later, int first, int[] into, int count);
  }

  /** For groups that have nothing but their first rows. */
  public enum NoStates implements States<NoStates> {
    INSTANCE;

    @Override
    public void extend(int groupCount) {}

    @Override
    public void merge(NoStates later, int first, int[] into, int count) {}
  }

  public GroupRun(Groups groups, S states) {
    this(groups, states, new BitSet());
  }

  /** The number of groups that have not moved. */
  public int size() {
    return groups.size() - moved.cardinality();
  }

  /** Takes runs in their order, and returns a few in which each group is once. */
  public static <S extends States<S>> List<GroupRun<S>> merge(
      List<GroupRun<S>> runs, Threads threads) {
    List<GroupRun<S>> staying = new ArrayList<>();
    for (GroupRun<S> run : runs) {
      staying.forEach(earlier -> earlier.takeKnown(run, threads));
      int size = run.size();
      if (staying.isEmpty()
          || (staying.size() < MOST_RUNS
              && size >= LEAST_STAYING
              && size >= 3L * run.moved.cardinality()
              && size >= Util.last(staying).size() / 16)) {
        staying.add(run);
      } else if (size > 0) {
        Util.last(staying).takeAll(run, keys -> keys);
      }
    }
    return staying;
  }

  /** Takes in those of a later run's groups that are here too. */
  private void takeKnown(GroupRun<S> later, Threads threads) {
    if (groups.size() == 0 || later.size() == 0) {
      return;
    }
    List<Batch> batches = later.groups.firstRows();
    int[][] known = new int[batches.size()][];
    int slices =
        Math.min(Math.min(MOST_SLICES, batches.size()), later.groups.size() / LEAST_STAYING + 1);
    threads.forEach(
        slices,
        (long) LOOK_UP_COST * later.groups.size(),
        slice -> {
          Function<Batch, int[]> finder = groups.finder();
          for (int i = slice * known.length / slices;
              i < (slice + 1) * known.length / slices;
              i++) {
            Session.checkRunning();
            known[i] = copyIfAny(finder.apply(batches.get(i)), batches.get(i).size());
          }
        });
    for (int i = 0, first = 0; i < known.length; first += batches.get(i++).size()) {
      Session.checkRunning();
      int[] into = known[i];
      for (int row = 0; row < into.length; row++) {
        if (later.moved.get(first + row)) {
          into[row] = -1;
        } else if (into[row] >= 0) {
          later.moved.set(first + row);
        }
      }
      if (into.length > 0) {
        states.merge(later.states, first, into, into.length);
      }
    }
  }

  /** Empty if no row has a group. */
  private static int[] copyIfAny(int[] found, int count) {
    int signs = -1;
    for (int i = 0; i < count; i++) {
      signs &= found[i];
    }
    return Arrays.copyOf(found, signs < 0 ? 0 : count);
  }

  /** Takes in all the groups of a later run, given a way from its first rows to rows like these. */
  public void takeAll(GroupRun<S> later, UnaryOperator<Batch> restate) {
    Scratch rows = new Scratch();
    Scratch numbers = new Scratch();
    Picker picker = new Picker();
    int first = 0;
    for (Batch batch : later.groups.firstRows()) {
      int size = batch.size();
      int[] listed = rows.ints(size);
      int count = later.listStaying(first, size, listed);
      if (count > 0) {
        groups.add(restate.apply(picker.keep(batch, listed, count)), numbers);
        int[] into = numbers.ints(count);
        if (count < size) {
          int[] dense = into;
          into = new int[size];
          Arrays.fill(into, -1);
          for (int i = 0; i < count; i++) {
            into[listed[i]] = dense[i];
          }
        }
        states.extend(groups.size());
        states.merge(later.states, first, into, size);
      }
      first += size;
    }
  }

  /** Returns how many of some consecutive groups have not moved, and lists them unless none has. */
  public int listStaying(int first, int count, int[] rows) {
    // Not nextSetBit, which may search far beyond them.
    BitSet gone = moved.get(first, first + count);
    if (gone.isEmpty()) {
      return count;
    }
    int kept = 0;
    for (int row = gone.nextClearBit(0); row < count; row = gone.nextClearBit(row + 1)) {
      rows[kept++] = row;
    }
    return kept;
  }
}
