package org.patois.concurrency;

/** What a locking clause does about a row that is locked. Of two clauses, the later here wins. */
public enum LockWait {
  WAIT,
  SKIP_LOCKED,
  NOWAIT
}
