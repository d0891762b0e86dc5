package org.patois.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.batch.Batch;
import org.patois.batch.Columns;
import org.patois.batch.JoinTable;
import org.patois.batch.KeySet;
import org.patois.plan.JoinKeys;
import org.patois.plan.Key;
import org.patois.plan.Plans;

/** What all kinds of join start with: the right rows in a table, and the left ones with keys. */
final class HashJoin {
  /** The left input is read first if the right one's largest table has so many times its rows. */
  private static final int MUCH_MORE = 4;

  private final Stage left;
  private final Stage right;
  private final int leftWidth;
  private final int rightWidth;
  private final JoinKeys keys;
  private final Projector leftKeys;
  private final Projector rightKeys;
  private final @Nullable Selector rest;
  private final Unmatched unmatched;
  private final long leftSource;
  private final long rightSource;
  private final boolean readsLeftFirst;

  /** Which sides' rows matter even where they have no match. */
  record Unmatched(boolean left, boolean right) {}

  /**
   * A join that is ready to probe.
   *
   * @param left the left rows, followed by their keys
   * @param right the right rows and their keys, and last, if left rows are padded, a row of NULLs
   * @param rest keeps the pairs for which the other conditions hold
   */
  record Built(Flow left, Columns right, JoinTable table, @Nullable Step rest) {
    int nullRow() {
      return right.size() - 1;
    }
  }

  HashJoin(RelNode join, RexNode condition, Unmatched unmatched, FlowCompiler compiler) {
    this.unmatched = unmatched;
    left = compiler.stage(join.getInput(0));
    right = compiler.stage(join.getInput(1));
    leftWidth = Plans.width(join.getInput(0));
    rightWidth = Plans.width(join.getInput(1));
    keys = JoinKeys.of(condition, leftWidth);
    leftKeys = Projector.appending(join.getInput(0), Key.values(keys.left()), compiler);
    rightKeys = Projector.appending(join.getInput(1), Key.values(keys.right()), compiler);
    // After both rows comes the column in which Pairs finds out which have passed.
    rest =
        keys.rest().isEmpty()
            ? null
            : new Selector(keys.rest(), leftWidth + rightWidth + 1, compiler);
    leftSource = compiler.largestSource(join.getInput(0));
    rightSource = compiler.largestSource(join.getInput(1));
    readsLeftFirst =
        !unmatched.right
            && keys.right().stream().anyMatch(key -> KeyFilter.columnOf(key) >= 0)
            && compiler.isWorthThinning(
                join.getInput(1), MUCH_MORE * compiler.rows(join.getInput(0)));
  }

  int leftWidth() {
    return leftWidth;
  }

  int rightWidth() {
    return rightWidth;
  }

  /** Takes the filters for the rows of either side. */
  Built build(Run run, List<KeyFilter> onLeft, List<KeyFilter> onRight) {
    List<KeyFilter> rightFilters = new ArrayList<>(onRight);
    rightFilters.addAll(KeyFilter.move(onLeft, this::partnerOf));
    Columns leftRows = null;
    if (readsLeftFirst) {
      List<Batch> copies = left.open(run, onLeft).then(leftKeys.open(run)).copies();
      leftRows = Columns.of(copies, leftWidth + keys.left().size(), run);
      Columns rows = leftRows;
      IntFunction<KeySet> sets = key -> KeySet.of(rows, leftWidth + key, rightSource, run);
      rightFilters.addAll(filters(keys.right(), rows, sets, leftSource));
    }
    List<Batch> copies =
        leftRows != null && leftRows.size() == 0
            ? new ArrayList<>()
            : right.open(run, rightFilters).then(rightKeys.open(run)).copies();
    int width = rightWidth + keys.right().size();
    int size = Math.toIntExact(copies.stream().mapToLong(Batch::size).sum());
    if (unmatched.left) {
      copies.add(Batch.ofNulls(width, 1).copy());
    }
    Columns rightRows = Columns.of(copies, width, run);
    long lookUps = leftRows == null ? leftSource : leftRows.size();
    JoinTable table = new JoinTable(rightRows, size, keys.right(), keys.nullsMatch(), lookUps, run);
    Flow probes;
    if (!unmatched.left && table.isEmpty()) {
      probes = Flow.empty(run);
    } else if (leftRows != null) {
      probes = Flow.of(run, Source.of(leftRows));
    } else {
      List<KeyFilter> leftFilters = new ArrayList<>(onLeft);
      if (!unmatched.left) {
        leftFilters.addAll(filters(keys.left(), rightRows, table::set, rightSource));
      }
      probes = left.open(run, leftFilters).then(leftKeys.open(run));
    }
    return new Built(probes, rightRows, table, rest == null ? null : rest.open(run, List.of()));
  }

  /** The right column that a key holds equal to a left one, or -1. */
  private int partnerOf(int column) {
    for (int i = 0; i < keys.left().size(); i++) {
      if (KeyFilter.columnOf(keys.left().get(i)) == column && !keys.nullsMatch().get(i)) {
        return KeyFilter.columnOf(keys.right().get(i));
      }
    }
    return -1;
  }

  /** The filters for one side's keys, given the rows of the other, which end with theirs. */
  private List<KeyFilter> filters(
      List<Key> own, Columns others, IntFunction<KeySet> sets, long othersSource) {
    List<KeyFilter> filters = new ArrayList<>();
    for (int i = 0; i < own.size(); i++) {
      int column = KeyFilter.columnOf(own.get(i));
      if (column >= 0
          && !keys.nullsMatch().get(i)
          && others.vector(others.width() - own.size() + i).layout().isWhole()) {
        filters.add(new KeyFilter(column, sets.apply(i), others.size() / (othersSource + 1.0)));
      }
    }
    return filters;
  }
}
