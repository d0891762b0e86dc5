package org.patois.transaction;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/**
 * Serializable snapshot isolation (Cahill, Röhm and Fekete 2008; Ports and Grittner 2012). Every
 * anomaly of snapshots has a pivot: a transaction that changed what one other had read, and had
 * read what a third changed, with that third committing first. The pivot fails, or if it has
 * committed, its reader.
 */
final class Serializer {
  /** While an old transaction stays open, those beyond this number are remembered as one. */
  private static final int MOST_REMEMBERED = 2000;

  private final List<Participant> running = new ArrayList<>();

  /** The commits that some running transaction does not see, oldest first. */
  private final Deque<Participant> remembered = new ArrayDeque<>();

  private long clock;

  static SqlError failure() {
    return SqlState.SERIALIZATION_FAILURE.error(
        "could not serialize access due to read/write dependencies among transactions");
  }

  /** The snapshot is taken within the step, so that no commit falls between the two. */
  synchronized Participant begin(boolean readOnly, Runnable takeSnapshot) {
    Participant self = new Participant(clock, readOnly);
    takeSnapshot.run();
    running.add(self);
    return self;
  }

  synchronized List<Participant> runningWriters() {
    return running.stream().filter(other -> !other.readOnly).toList();
  }

  synchronized boolean anyRuns(List<Participant> some) {
    return some.stream().anyMatch(Participant::isRunning);
  }

  /** Whether no anomaly can reach a reader, now that the writers that ran beside it have ended. */
  synchronized boolean isSafe(Participant reader, List<Participant> writers) {
    return writers.stream()
        .noneMatch(
            writer ->
                !writer.doomed && writer.hasWritten && reader.canFollow(writer.firstOverwritten));
  }

  synchronized void read(Participant self, Object table, Footprint.Read given) {
    checkAlive(self);
    Footprint own = self.footprint(table);
    if (!own.hasReadAll()) {
      Footprint.Read read = own.add(given);
      forEachBeside(
          self,
          table,
          (other, footprint) -> {
            if (footprint.hasWritten(read)) {
              depend(self, other, self);
            }
          });
    }
  }

  synchronized void write(Participant self, Object table, Footprint.Write given) {
    checkAlive(self);
    self.hasWritten = true;
    Footprint own = self.footprint(table);
    if (!own.hasWrittenAll()) {
      Footprint.Write write = own.add(given);
      forEachBeside(
          self,
          table,
          (other, footprint) -> {
            if (footprint.hasRead(write)) {
              depend(other, self, self);
            }
          });
    }
  }

  private static void checkAlive(Participant self) {
    if (self.doomed) {
      throw failure();
    }
  }

  /** Visits those that have touched a table, and whose changes one does not see. */
  private void forEachBeside(
      Participant self, Object table, BiConsumer<Participant, Footprint> visitor) {
    for (Participant other : running) {
      Footprint footprint = other == self || other.doomed ? null : other.footprints.get(table);
      if (footprint != null) {
        visitor.accept(other, footprint);
      }
    }
    for (Iterator<Participant> latest = remembered.descendingIterator(); latest.hasNext(); ) {
      Participant other = latest.next();
      Footprint footprint = other.footprints.get(table);
      if (other.committed <= self.started) {
        return;
      } else if (footprint != null) {
        visitor.accept(other, footprint);
      }
    }
  }

  /** Notes that one transaction has read what another changes. Either may be the one that acts. */
  private static void depend(Participant reader, Participant writer, Participant self) {
    boolean writerIsPivot =
        writer.firstOverwritten <= writer.committed && reader.canFollow(writer.firstOverwritten);
    boolean readerIsPivot =
        reader.readers.stream()
            .anyMatch(earlier -> !earlier.doomed && earlier.canFollow(writer.firstCommitted));
    if (writerIsPivot || readerIsPivot) {
      (writer.isRunning() ? writer : self).doomed = true;
      checkAlive(self);
    } else if (writer.isRunning()) {
      writer.readers.add(reader);
    } else {
      reader.firstOverwritten = Math.min(reader.firstOverwritten, writer.firstCommitted);
    }
  }

  /** The changes become visible within the step, as snapshots are taken. */
  synchronized void commit(Participant self, Runnable publish) {
    checkAlive(self);
    publish.run();
    self.committed = ++clock;
    self.firstCommitted = clock;
    self.readOnly = !self.hasWritten;
    for (Participant pivot : self.readers) {
      if (pivot.isRunning()) {
        pivot.firstOverwritten = Math.min(pivot.firstOverwritten, clock);
        pivot.doomed =
            pivot.readers.stream()
                .anyMatch(earlier -> earlier == self || (earlier.isRunning() && !earlier.readOnly));
      }
    }
    remembered.add(self);
    leave(self);
  }

  synchronized void abort(Participant self) {
    self.doomed = true;
    self.footprints.clear();
    leave(self);
  }

  private void leave(Participant self) {
    self.readers.clear();
    running.remove(self);
    long oldest = running.isEmpty() ? clock : running.get(0).started;
    while (!remembered.isEmpty() && remembered.element().committed <= oldest) {
      remembered.remove().footprints.clear();
    }
    if (remembered.size() > MOST_REMEMBERED) {
      Participant many = new Participant(0, false);
      many.absorb(remembered.remove());
      many.absorb(remembered.remove());
      remembered.addFirst(many);
    }
  }
}
