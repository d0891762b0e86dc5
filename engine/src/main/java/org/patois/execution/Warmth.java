package org.patois.execution;

/** Decides when generating code pays: once an operator has had enough rows, over all its runs. */
final class Warmth {
  /** Interpreting this many rows takes about as long as one compilation. */
  static final int BREAK_EVEN = 50_000;

  /** For fewer rows than this in a run, starting the generated loop costs more than it saves. */
  private static final int FEW_ROWS = 64;

  private final boolean always;
  private long rows;

  Warmth(boolean always) {
    this.always = always;
  }

  boolean isHot(int moreRows) {
    rows += moreRows;
    return always || (rows >= BREAK_EVEN && moreRows >= FEW_ROWS);
  }
}
