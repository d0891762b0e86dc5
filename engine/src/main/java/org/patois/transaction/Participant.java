package org.patois.transaction;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * A serializable transaction, as {@link Serializer} knows it and guards it. Times are counts of the
 * serializable commits so far.
 */
final class Participant {
  static final long NOT_YET = Long.MAX_VALUE;

  final long started;

  /** These differ only where one participant stands for many old ones. */
  long firstCommitted = NOT_YET;

  long committed = NOT_YET;

  /** The first commit of any transaction that changed what this one had read. */
  long firstOverwritten = NOT_YET;

  /** While this runs, those that have read what it changed, and so must come before it. */
  final Set<Participant> readers = new HashSet<>(0);

  /** By the lock's name for the table, which holds through all its definitions. */
  final Map<Object, Footprint> footprints = new HashMap<>(2);

  boolean readOnly;
  boolean hasWritten;

  /** Whether it has failed, or will at its next step. */
  volatile boolean doomed;

  Participant(long started, boolean readOnly) {
    this.started = started;
    this.readOnly = readOnly;
  }

  Footprint footprint(Object table) {
    return footprints.computeIfAbsent(table, absent -> new Footprint());
  }

  boolean isRunning() {
    return committed == NOT_YET && !doomed;
  }

  /** Whether a commit is early enough to close a cycle through this one. */
  boolean canFollow(long commit) {
    return commit != NOT_YET && commit <= (readOnly ? started : committed);
  }

  /** Comes to stand for a later transaction too. */
  void absorb(Participant later) {
    later.footprints.forEach((table, footprint) -> footprint(table).addRoughly(footprint));
    firstOverwritten = Math.min(firstOverwritten, later.firstOverwritten);
    firstCommitted = Math.min(firstCommitted, later.firstCommitted);
    committed = later.committed;
  }
}
