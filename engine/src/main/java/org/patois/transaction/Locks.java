package org.patois.transaction;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Session;

/**
 * Who holds and who awaits each lock of a database. A lock that is let go passes to its waiters in
 * the order in which they came. A deadlock is found by the wait that completes it.
 */
final class Locks {
  /** How often a waiter looks whether it has been cancelled. */
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** PostgreSQL's waiters each look for a deadlock once, after this long. */
  private static final long DEADLOCK_CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Map<Object, List<Grant>> grants = new HashMap<>();
  private final Map<Locker, Request> waiting = new LinkedHashMap<>();

  private static final class Request {
    final Grant grant;
    final Claim claim;
    final long since = System.nanoTime();

    /** Whether it lets earlier waiters go first, which keeps writers from starving a definition. */
    private boolean queues;

    private boolean deadlocked;

    Request(Grant grant, Claim claim, boolean queues) {
      this.grant = grant;
      this.claim = claim;
      this.queues = queues;
    }
  }

  private Grant grantOf(Holdings holder, Object resource) {
    List<Grant> all = grants.computeIfAbsent(resource, absent -> new ArrayList<>(2));
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).holder == holder) {
        return all.get(i);
      }
    }
    Grant grant = new Grant(holder, resource);
    all.add(grant);
    holder.grants.add(grant);
    return grant;
  }

  private List<Grant> grantsOf(Object resource) {
    return grants.getOrDefault(resource, List.of());
  }

  /** Locks unless that would take a wait, and says whether it did. */
  synchronized boolean tryLock(Holdings holder, Object resource, Claim claim) {
    Locker owner = holder.owner;
    List<Grant> all = grantsOf(resource);
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).owner != owner && claim.isBlockedBy(all.get(i))) {
        return false;
      }
    }
    if (!waiting.isEmpty()
        && queues(owner, resource, claim)
        && !waitersAhead(owner, resource, claim).isEmpty()) {
      return false;
    }
    holder.enter(grantOf(holder, resource), claim);
    return true;
  }

  /** One that already has some lock on an object may be what the others are waiting for. */
  private boolean queues(Locker owner, Object resource, Claim claim) {
    return claim instanceof Claim.Whole
        && grantsOf(resource).stream()
            .noneMatch(grant -> grant.owner == owner && !grant.modes.isEmpty());
  }

  private List<Locker> waitersAhead(Locker owner, Object resource, Claim claim) {
    return waiting.values().stream()
        .takeWhile(earlier -> earlier.grant.owner != owner)
        .filter(
            earlier ->
                earlier.grant.resource.equals(resource)
                    && earlier.claim instanceof Claim.Whole wanted
                    && wanted.mode().conflictsWith(((Claim.Whole) claim).mode()))
        .map(earlier -> earlier.grant.owner)
        .toList();
  }

  private List<Locker> blockers(Request request, boolean withQueue) {
    Grant own = request.grant;
    List<Locker> blockers = new ArrayList<>();
    for (Grant other : grantsOf(own.resource)) {
      if (other.owner != own.owner && request.claim.isBlockedBy(other)) {
        blockers.add(other.owner);
      }
    }
    if (withQueue && request.queues) {
      blockers.addAll(waitersAhead(own.owner, own.resource, request.claim));
    }
    return blockers;
  }

  synchronized List<Integer> blockersOf(int session) {
    return waiting.values().stream()
        .filter(request -> request.grant.owner.sessionNumber() == session)
        .flatMap(request -> blockers(request, true).stream())
        .map(Locker::sessionNumber)
        .distinct()
        .toList();
  }

  /** Locks after any wait that it takes; false if the time is up first. Null is no limit. */
  synchronized boolean lock(
      Holdings holder, Object resource, Claim claim, @Nullable Duration limit, Session session) {
    Locker owner = holder.owner;
    Request request = new Request(grantOf(holder, resource), claim, queues(owner, resource, claim));
    waiting.put(owner, request);
    boolean interrupted = false;
    try {
      breakDeadlocks(request);
      passOn();
      while (waiting.containsKey(owner)) {
        session.checkCancelled();
        long left =
            limit == null ? POLL_NANOS : limit.toNanos() - (System.nanoTime() - request.since);
        if (left <= 0) {
          return false;
        }
        try {
          TimeUnit.NANOSECONDS.timedWait(this, Math.min(left, POLL_NANOS));
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (waiting.remove(owner) != null) {
        passOn();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    if (request.deadlocked) {
      throw SqlState.DEADLOCK_DETECTED.error("deadlock detected");
    }
    return true;
  }

  /**
   * The victim is the one that PostgreSQL would take: of those whose check is still to come, the
   * first. A cycle that is only due to the order of a queue is broken by jumping that.
   */
  private void breakDeadlocks(Request latest) {
    for (List<Request> cycle = cycle(latest, false);
        !cycle.isEmpty();
        cycle = cycle(latest, false)) {
      Request victim =
          cycle.stream()
              .filter(request -> latest.since - request.since < DEADLOCK_CHECK_NANOS)
              .min(Comparator.comparingLong(request -> request.since - latest.since))
              .orElseThrow();
      victim.deadlocked = true;
      waiting.remove(victim.grant.owner);
      notifyAll();
    }
    for (List<Request> cycle = cycle(latest, true); !cycle.isEmpty(); cycle = cycle(latest, true)) {
      cycle.forEach(request -> request.queues = false);
    }
  }

  /** The waits that lead from one back to itself; empty if none do. */
  private List<Request> cycle(Request start, boolean withQueue) {
    List<Request> path = new ArrayList<>();
    return leadsTo(start, start.grant.owner, withQueue, path, new HashSet<>()) ? path : List.of();
  }

  private boolean leadsTo(
      Request goal, Locker from, boolean withQueue, List<Request> path, Set<Locker> seen) {
    Request request = waiting.get(from);
    if (request == null || !seen.add(from)) {
      return request == goal;
    }
    for (Locker blocker : blockers(request, withQueue)) {
      if (leadsTo(goal, blocker, withQueue, path, seen)) {
        path.add(request);
        return true;
      }
    }
    return false;
  }

  private void passOn() {
    if (waiting.isEmpty()) {
      return;
    }
    for (Iterator<Request> requests = waiting.values().iterator(); requests.hasNext(); ) {
      Request request = requests.next();
      if (blockers(request, true).isEmpty()) {
        request.grant.holder.enter(request.grant, request.claim);
        requests.remove();
        notifyAll();
      }
    }
  }

  /** Lets go of what was locked after a mark. */
  synchronized void release(Holdings holder, Holdings.Mark mark) {
    holder.rollBackTo(mark, this::forget);
    passOn();
  }

  private void forget(Grant grant) {
    List<Grant> all = grantsOf(grant.resource);
    all.remove(grant);
    if (all.isEmpty()) {
      grants.remove(grant.resource);
    }
  }

  /** Gives up a claim to a key that was not needed after all. */
  synchronized void withdraw(Holdings holder, Object resource, Claim.Key key) {
    holder.withdraw(grantOf(holder, resource), key);
    passOn();
  }
}
