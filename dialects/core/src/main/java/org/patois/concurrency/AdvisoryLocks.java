package org.patois.concurrency;

/** A session's locks on values whose meaning only the application knows. Each is counted. */
public interface AdvisoryLocks {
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
}
