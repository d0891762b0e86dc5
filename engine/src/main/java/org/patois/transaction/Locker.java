package org.patois.transaction;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.patois.concurrency.SessionLocks;
import org.patois.concurrency.TableLock;
import org.patois.session.Session;
import org.patois.typing.TransactionRules;

/** The locks of one connection. They are not a thread's: any thread may commit. */
public final class Locker implements SessionLocks {
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  private final int number = NUMBERS.incrementAndGet();
  private final Locks locks;
  private final Session session;
  private final TransactionRules rules;

  private final Holdings held = new Holdings(this);

  /** The advisory locks that outlast transactions, and how often each was taken. */
  private final Map<Lasting, Holdings> lasting = new HashMap<>();

  private final Multiset<Lasting> counts = HashMultiset.create();

  private record Advisory(Object key) {}

  private record Lasting(Advisory resource, TableLock mode) {}

  Locker(Locks locks, Session session, TransactionRules rules) {
    this.locks = locks;
    this.session = session;
    this.rules = rules;
  }

  boolean tryLock(Object resource, Claim claim) {
    return locks.tryLock(held, resource, claim);
  }

  /** Says whether it took a wait. */
  boolean lock(Object resource, Claim claim) {
    boolean waits = !tryLock(resource, claim);
    if (waits) {
      await(held, resource, claim);
    }
    return waits;
  }

  private void await(Holdings holder, Object resource, Claim claim) {
    Duration limit = rules.lockWait(session);
    if (!locks.lock(holder, resource, claim, limit, session)) {
      throw rules.lockTimedOut(requireNonNull(limit));
    }
  }

  void withdraw(Object resource, Claim.Key key) {
    locks.withdraw(held, resource, key);
  }

  Holdings.Mark mark() {
    return held.mark();
  }

  Holdings.Mark save() {
    return held.save();
  }

  void rollBackTo(Holdings.Mark mark) {
    if (held.grants.isEmpty()) {
      // A reader need not meet the others at the monitor.
      held.rollBackTo(mark, none -> {});
    } else {
      locks.release(held, mark);
    }
  }

  @Override
  public void lock(Object key, TableLock mode, Until until) {
    if (until == Until.TRANSACTION_ENDS) {
      lock(new Advisory(key), new Claim.Whole(mode));
    } else if (!tryLock(key, mode, until)) {
      Lasting lock = new Lasting(new Advisory(key), mode);
      Holdings holder = new Holdings(this);
      try {
        await(holder, lock.resource, new Claim.Whole(mode));
      } catch (RuntimeException e) {
        locks.release(holder, Holdings.Mark.START);
        throw e;
      }
      lasting.put(lock, holder);
      counts.add(lock);
    }
  }

  @Override
  public boolean tryLock(Object key, TableLock mode, Until until) {
    if (until == Until.TRANSACTION_ENDS) {
      return tryLock(new Advisory(key), new Claim.Whole(mode));
    }
    Lasting lock = new Lasting(new Advisory(key), mode);
    if (!counts.contains(lock)) {
      Holdings holder = new Holdings(this);
      if (!locks.tryLock(holder, lock.resource, new Claim.Whole(mode))) {
        return false;
      }
      lasting.put(lock, holder);
    }
    return counts.add(lock);
  }

  @Override
  public boolean unlock(Object key, TableLock mode) {
    Lasting lock = new Lasting(new Advisory(key), mode);
    int before = counts.remove(lock, 1);
    if (before == 1) {
      locks.release(requireNonNull(lasting.remove(lock)), Holdings.Mark.START);
    }
    return before > 0;
  }

  @Override
  public void unlockAll() {
    lasting.values().forEach(holder -> locks.release(holder, Holdings.Mark.START));
    lasting.clear();
    counts.clear();
  }

  @Override
  public int sessionNumber() {
    return number;
  }

  @Override
  public List<Integer> blockersOf(int other) {
    return locks.blockersOf(other);
  }
}
