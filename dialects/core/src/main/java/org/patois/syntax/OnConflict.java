package org.patois.syntax;

/** What a statement or constraint does with a row that breaks a constraint. */
public enum OnConflict {
  /** Undo the statement. */
  ABORT,
  /** Stop the statement, and keep what it has done. */
  FAIL,
  /** Undo the transaction. */
  ROLLBACK,
  IGNORE,
  REPLACE
}
