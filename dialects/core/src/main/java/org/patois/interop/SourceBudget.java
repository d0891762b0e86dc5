package org.patois.interop;

/**
 * The room that is left in one statement to a source. It keeps within the limits of every source:
 * 32,766 parameters, 1,000,000 characters, 1,000 levels of expression and 1,664 outputs.
 */
public final class SourceBudget {
  /** A source may chain the conditions, which adds their number to the depth of each. */
  private int filters = 200;

  /** A term is at most one parameter and a hundred characters. A guard is written twice. */
  private int terms = 8_000;

  private int outputs;

  /** Takes the number of plain columns that must be fetched in any case. */
  public SourceBudget(int columns) {
    outputs = 1_600 - columns;
  }

  /** Counts a condition in, if there is room for it. */
  public boolean admitsFilter(Term filter) {
    return filters > 0 && admits(filter) && filters-- > 0;
  }

  /** Counts a computed output in, if there is room for it. */
  public boolean admitsOutput(Term output) {
    return outputs > 0 && admits(output) && outputs-- > 0;
  }

  private boolean admits(Term term) {
    boolean fits = term.size() <= terms;
    terms -= fits ? term.size() : 0;
    return fits;
  }
}
