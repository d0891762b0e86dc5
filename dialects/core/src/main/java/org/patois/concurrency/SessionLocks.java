package org.patois.concurrency;

import java.util.List;

/** What functions see of locks. An advisory lock is on a value that only the application knows. */
public interface SessionLocks {
  /** When a lock is let go, unless it is unlocked. */
  enum Until {
    TRANSACTION_ENDS,
    SESSION_ENDS
  }

  void lock(Object key, TableLock mode, Until until);

  /** Locks unless that would take a wait, and says whether it did. */
  boolean tryLock(Object key, TableLock mode, Until until);

  /** Undoes one locking that lasts for the session; false if there was none. */
  boolean unlock(Object key, TableLock mode);

  void unlockAll();

  /** The number by which other sessions know this one. */
  int sessionNumber();

  /** The sessions for which another is waiting. */
  List<Integer> blockersOf(int session);
}
