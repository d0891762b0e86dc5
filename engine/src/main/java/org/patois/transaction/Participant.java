package org.patois.transaction;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.patois.error.SqlState;

/**
 * A serializable transaction, and who must come before and after it. Every anomaly of snapshots has
 * a pivot: a transaction that changed what one other had read, and had read what a third changed,
 * with that third committing first. The pivot fails, or if it has committed, its reader.
 *
 * <p>Times are counts of the serializable commits so far. {@link Serializer}'s monitor guards this.
 */
final class Participant {
  private static final long NOT_YET = Long.MAX_VALUE;

  final long started;

  /** By the lock's name for the table, which holds through all its definitions. */
  final Map<ObjectName, Footprint> footprints = new HashMap<>(2);

  /** While this runs, those that have read what it changed, and so must come before it. */
  private final Set<Participant> readers = new HashSet<>(0);

  /** These differ only where one participant stands for many old ones. */
  private long firstCommitted = NOT_YET;

  private long committed = NOT_YET;

  /** The first commit of any transaction that changed what this one had read. */
  private long firstOverwritten = NOT_YET;

  private boolean readOnly;
  private boolean hasWritten;

  /** Whether it has failed, or will at its next step. */
  private boolean doomed;

  Participant(long started, boolean readOnly) {
    this.started = started;
    this.readOnly = readOnly;
  }

  Footprint footprint(ObjectName table) {
    return footprints.computeIfAbsent(table, absent -> new Footprint());
  }

  boolean isRunning() {
    return committed == NOT_YET && !doomed;
  }

  boolean mayWrite() {
    return isRunning() && !readOnly;
  }

  boolean hasCommittedBy(long time) {
    return committed <= time;
  }

  void checkAlive() {
    if (doomed) {
      throw SqlState.SERIALIZATION_FAILURE.error(
          "could not serialize access due to read/write dependencies among transactions");
    }
  }

  /** Whether a commit is early enough to close a cycle through this one. */
  private boolean canFollow(long commit) {
    return !doomed && commit != NOT_YET && commit <= (readOnly ? started : committed);
  }

  /** Whether this, which has ended, would be a pivot if a reader read what it wrote. */
  boolean endangers(Participant reader) {
    return !doomed && hasWritten && firstOverwritten <= reader.started;
  }

  void noteWrite() {
    hasWritten = true;
  }

  /** Notes that this has read what another changes. */
  void precede(Participant writer) {
    boolean writerIsPivot =
        writer.firstOverwritten <= writer.committed && canFollow(writer.firstOverwritten);
    if (writerIsPivot
        || readers.stream().anyMatch(earlier -> earlier.canFollow(writer.firstCommitted))) {
      (writer.isRunning() ? writer : this).doomed = true;
    } else if (writer.isRunning()) {
      writer.readers.add(this);
    } else {
      firstOverwritten = Math.min(firstOverwritten, writer.firstCommitted);
    }
  }

  void commit(long time) {
    committed = time;
    firstCommitted = time;
    readOnly = !hasWritten;
    for (Participant pivot : readers) {
      if (pivot.isRunning()) {
        pivot.firstOverwritten = Math.min(pivot.firstOverwritten, time);
        pivot.doomed =
            pivot.readers.stream().anyMatch(earlier -> earlier == this || earlier.mayWrite());
      }
    }
    readers.clear();
  }

  void abort() {
    doomed = true;
    readers.clear();
    footprints.clear();
  }

  /** One that stands for two that have committed, and fails at least those whom they would. */
  static Participant merge(Participant older, Participant newer) {
    Participant both = new Participant(0, false);
    for (Participant part : List.of(older, newer)) {
      part.footprints.forEach((table, footprint) -> both.footprint(table).addRoughly(footprint));
    }
    both.firstOverwritten = Math.min(older.firstOverwritten, newer.firstOverwritten);
    both.firstCommitted = older.firstCommitted;
    both.committed = newer.committed;
    return both;
  }
}
