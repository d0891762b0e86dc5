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

  /** An X for each mode, in the order above, that another transaction cannot have meanwhile. */
  private final String conflicts;

  TableLock(String conflicts) {
    this.conflicts = conflicts;
  }

  @SuppressWarnings("EnumOrdinal")
  public boolean conflictsWith(TableLock other) {
    return conflicts.charAt(other.ordinal()) == 'X';
  }
}
