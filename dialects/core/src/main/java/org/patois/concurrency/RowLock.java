package org.patois.concurrency;

/**
 * The modes of a lock on a row. The first four are those of section 13.3.2 of PostgreSQL's manual.
 */
public enum RowLock {
  KEY_SHARE("...X.X."),
  SHARE("..XXXX."),
  NO_KEY_UPDATE(".XXXXX."),
  UPDATE("XXXXXX."),
  /** NO KEY UPDATE, for a row that is also changed. */
  CHANGE(".XXXXXX"),
  /** UPDATE, for a row that is also deleted or given another key. */
  KEY_CHANGE("XXXXXXX"),
  /** Nobody holds this. It waits until it is known whether a row keeps its key. */
  SETTLED("....XX.");

  private final Conflicts<RowLock> conflicts;

  RowLock(String marks) {
    this.conflicts = new Conflicts<>(marks);
  }

  public boolean conflictsWith(RowLock other) {
    return conflicts.include(other);
  }
}
