package org.patois.transaction;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.ArrayList;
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

  /** The transaction's grants, in the order in which they began. */
  private final List<Grant> held = new ArrayList<>();

  private int depth;

  /** The advisory locks that outlast transactions: how often each was taken, and its one grant. */
  private final Multiset<Lasting> counts = HashMultiset.create();

  private final Map<Lasting, List<Grant>> lasting = new HashMap<>();

  private record Advisory(Object key) {}

  private record Lasting(Advisory resource, TableLock mode) {
    /** No savepoint has this depth, and no other mode, so the grant stands alone. */
    int depth() {
      return mode == TableLock.EXCLUSIVE ? -1 : -2;
    }
  }

  Locker(Locks locks, Session session, TransactionRules rules) {
    this.locks = locks;
    this.session = session;
    this.rules = rules;
  }

  boolean tryLock(Object resource, Claim claim) {
    return locks.tryLock(this, resource, claim, depth, held);
  }

  /** Says whether it took a wait. */
  boolean lock(Object resource, Claim claim) {
    boolean waits = !tryLock(resource, claim);
    if (waits) {
      await(resource, claim, depth, held);
    }
    return waits;
  }

  private void await(Object resource, Claim claim, int atDepth, List<Grant> grants) {
    Duration limit = rules.lockWait(session);
    if (!locks.lock(this, resource, claim, atDepth, grants, limit, session)) {
      throw rules.lockTimedOut(requireNonNull(limit));
    }
  }

  void withdraw(Object resource, Claim.Key key) {
    locks.withdraw(this, resource, key, depth);
  }

  /** Where the locks stood when a savepoint was set. */
  record Mark(int held, int depth) {
    static final Mark START = new Mark(0, 0);
  }

  Mark mark() {
    return new Mark(held.size(), depth);
  }

  Mark save() {
    return new Mark(held.size(), ++depth);
  }

  void rollBackTo(Mark mark) {
    if (held.size() > mark.held) {
      locks.release(held, mark.held);
    }
    depth = mark.depth;
  }

  void release(Mark mark) {
    depth = mark.depth - 1;
    locks.merge(held, mark.held, depth);
  }

  @Override
  public void lock(Object key, TableLock mode, Until until) {
    if (until == Until.TRANSACTION_ENDS) {
      lock(new Advisory(key), new Claim.Whole(mode));
    } else if (!tryLock(key, mode, until)) {
      Lasting lock = new Lasting(new Advisory(key), mode);
      List<Grant> grant = new ArrayList<>(1);
      try {
        await(lock.resource, new Claim.Whole(mode), lock.depth(), grant);
      } catch (RuntimeException e) {
        locks.release(grant, 0);
        throw e;
      }
      lasting.put(lock, grant);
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
      List<Grant> grant = new ArrayList<>(1);
      if (!locks.tryLock(this, lock.resource, new Claim.Whole(mode), lock.depth(), grant)) {
        return false;
      }
      lasting.put(lock, grant);
    }
    return counts.add(lock);
  }

  @Override
  public boolean unlock(Object key, TableLock mode) {
    Lasting lock = new Lasting(new Advisory(key), mode);
    int before = counts.remove(lock, 1);
    if (before == 1) {
      locks.release(requireNonNull(lasting.remove(lock)), 0);
    }
    return before > 0;
  }

  @Override
  public void unlockAll() {
    lasting.values().forEach(grant -> locks.release(grant, 0));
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
