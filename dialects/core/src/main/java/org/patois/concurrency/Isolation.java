package org.patois.concurrency;

import com.google.common.base.Ascii;

/** The isolation levels. Read uncommitted differs from read committed only in its name. */
public enum Isolation {
  READ_UNCOMMITTED,
  READ_COMMITTED,
  REPEATABLE_READ,
  SERIALIZABLE;

  /** Whether all of a transaction's statements read what was committed before its first. */
  public boolean keepsSnapshot() {
    return this == REPEATABLE_READ || this == SERIALIZABLE;
  }

  @Override
  public String toString() {
    return Ascii.toLowerCase(name()).replace('_', ' ');
  }
}
