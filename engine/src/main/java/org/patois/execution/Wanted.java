package org.patois.execution;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Slot;
import org.patois.plan.TableRead;

/**
 * What operators tell the scans below them: the rows of a join's other side, a batch of rows that a
 * walk has picked, or how much they may read. Each adds a link, and learns from it what was read.
 */
final class Wanted {
  private static final RowIds NO_IDS = new RowIds();

  static final Wanted ALL = new Wanted(null, null, List.of(), NO_IDS, Long.MAX_VALUE);

  private final @Nullable Wanted above;
  private final @Nullable Slot slot;
  final List<@Nullable Object[]> partners;
  final RowIds ids;
  private final long budget;
  private long rowsRead;

  /** Unwinds a run that was about to read more than its budget. */
  private static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exceeded() {
      super(null, null, false, false);
    }
  }

  private Wanted(
      @Nullable Wanted above,
      @Nullable Slot slot,
      List<@Nullable Object[]> partners,
      RowIds ids,
      long budget) {
    this.above = above;
    this.slot = slot;
    this.partners = partners;
    this.ids = ids;
    this.budget = budget;
  }

  /** Of these rows, those that may match some of a join's other side. */
  Wanted matching(Slot offered, List<@Nullable Object[]> rows) {
    return new Wanted(this, offered, rows, NO_IDS, Long.MAX_VALUE);
  }

  /** Exactly some rows of one scan, which are in its order. */
  static Wanted picked(Slot picker, RowIds ids) {
    return new Wanted(ALL, picker, List.of(), ids, Long.MAX_VALUE);
  }

  /** All rows, for a run within {@link #attempt}, which must have no effects. */
  static Wanted within(long budget) {
    return new Wanted(ALL, null, List.of(), NO_IDS, budget);
  }

  /** The result of a run; null if it would have gone beyond its budget. */
  static <T> @Nullable T attempt(Supplier<T> run) {
    try {
      return run.get();
    } catch (Exceeded e) {
      return null;
    }
  }

  /** The slots that the scans of a plan heed. */
  static Set<Slot> slotsOf(RelNode plan) {
    Set<Slot> slots = new HashSet<>();
    if (plan instanceof TableRead scan) {
      slots.addAll(scan.pickers);
      scan.paths.stream()
          .filter(path -> path.partner() != null)
          .forEach(path -> slots.add(path.partner()));
    }
    plan.getInputs().forEach(input -> slots.addAll(slotsOf(input)));
    return slots;
  }

  /** The link with a slot, if there is one. */
  @Nullable Wanted under(Slot sought) {
    return slot == sought ? this : above == null ? null : above.under(sought);
  }

  /** Whether scans that heed some slots may leave rows out. */
  boolean narrows(Set<Slot> slots) {
    return above != null && ((slot != null && slots.contains(slot)) || above.narrows(slots));
  }

  /** Whether this is for a run within {@link #attempt}. */
  boolean isLimited() {
    return budget != Long.MAX_VALUE || (above != null && above.isLimited());
  }

  /** Notes that some rows are about to be read. */
  void charge(long rows) {
    if (above != null) {
      if (rows > budget - rowsRead) {
        throw new Exceeded();
      }
      above.charge(rows);
      rowsRead += rows;
    }
  }

  long rowsRead() {
    return rowsRead;
  }
}
