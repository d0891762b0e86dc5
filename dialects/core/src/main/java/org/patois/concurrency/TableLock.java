package org.patois.concurrency;

/** The modes of a lock on a whole object, as in section 13.3.1 of PostgreSQL's manual. */
public enum TableLock {
  ACCESS_SHARE(".......X"),
  ROW_SHARE("......XX"),
  ROW_EXCLUSIVE("....XXXX"),
  SHARE_UPDATE_EXCLUSIVE("...XXXXX"),
  SHARE("..XX.XXX"),
  SHARE_ROW_EXCLUSIVE("..XXXXXX"),
  EXCLUSIVE(".XXXXXXX"),
  ACCESS_EXCLUSIVE("XXXXXXXX");

  private final Conflicts<TableLock> conflicts;

  TableLock(String marks) {
    this.conflicts = new Conflicts<>(marks);
  }

  public boolean conflictsWith(TableLock other) {
    return conflicts.include(other);
  }
}
