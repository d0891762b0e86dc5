package org.patois.execution;

/** How much work the row operators may do for a plan before a flow takes over. */
abstract class Budget {
  /** Interpreting this many rows takes about as long as compiling the code for them. */
  static final int BREAK_EVEN = 50_000;

  /** Unwinds the row operators of a plan whose budget is spent. */
  static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient Budget budget;

    Spent(Budget budget) {
      super(null, null, false, false);
      this.budget = budget;
    }
  }

  /** Notes that some rows are about to be read, and throws {@link Spent} if they are too many. */
  abstract void charge(long rows);

  /** Whether the plan's reader may well stop early, so that a scan is charged only as it goes. */
  abstract boolean paysAsItGoes();
}
