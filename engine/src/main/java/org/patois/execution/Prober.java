package org.patois.execution;

import java.util.Collections;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Slot;

/** Searches an input for the matches of one row at a time, until hashing it would be cheaper. */
final class Prober {
  /** Hashing this many rows takes about as long as finding one through an index. */
  private static final int HASH_ADVANTAGE = 4;

  private final Searchable input;
  private final Slot slot;
  private final boolean hashable;
  private final Memo<Effort> efforts;

  /** What the searches have cost, for as long as one hash table would have served them all. */
  static final class Effort {
    private long searches;
    private long rows;
    private long limit = -1;
    private Wanted latest = Wanted.ALL;
  }

  /** Takes whether there are keys to hash by; without, each row is compared with all the input. */
  Prober(RelNode plan, Searchable input, Slot slot, boolean hashable, PlanCompiler compiler) {
    this.input = input;
    this.slot = slot;
    this.hashable = hashable;
    this.efforts = new Memo<>(plan, this, true, compiler.cells);
  }

  Effort effort(Execution execution) {
    return efforts.get(execution, run -> new Effort());
  }

  Wanted matching(@Nullable Object[] row, Wanted wanted) {
    return wanted.matching(slot, Collections.singletonList(row));
  }

  /** Rows among which are all the matches; null if it is time to read the whole input. */
  @Nullable Reading search(
      @Nullable Object[] row, Effort effort, Wanted wanted, Execution execution) {
    effort.rows += effort.latest.rowsRead();
    effort.latest = Wanted.ALL;
    long cost = hashable ? effort.rows + effort.searches : effort.rows / (effort.searches + 1);
    if (cost > 2 * Reading.FEW) {
      if (effort.limit < 0) {
        effort.limit = input.read(execution, wanted).size() / HASH_ADVANTAGE;
      }
      if (cost > effort.limit) {
        return null;
      }
    }
    effort.searches++;
    effort.latest = matching(row, wanted);
    Reading reading = input.read(execution, effort.latest);
    return reading.size() < Reading.UNKNOWN ? reading : null;
  }
}
