package org.patois.transaction;

import com.google.common.collect.Iterators;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Finds which serializable transactions have read what others change: serializable snapshot
 * isolation (Cahill, Röhm and Fekete 2008; Ports and Grittner 2012).
 */
final class Serializer {
  /** While an old transaction stays open, those beyond this number are remembered as one. */
  private static final int MOST_REMEMBERED = 2000;

  /** In the order in which they began. */
  private final List<Participant> running = new ArrayList<>();

  /** The commits that some running transaction does not see, oldest first. */
  private final Deque<Participant> remembered = new ArrayDeque<>();

  private long clock;

  /** The snapshot is taken within the step, so that no commit falls between the two. */
  synchronized Participant begin(boolean readOnly, Runnable takeSnapshot) {
    Participant self = new Participant(clock, readOnly);
    takeSnapshot.run();
    running.add(self);
    return self;
  }

  /** As {@link #begin}, for a reader that takes no part. It adds the running writers to a list. */
  synchronized Participant watch(List<Participant> writers, Runnable takeSnapshot) {
    takeSnapshot.run();
    running.stream().filter(Participant::mayWrite).forEach(writers::add);
    return new Participant(clock, true);
  }

  synchronized boolean any(List<Participant> some, Predicate<Participant> test) {
    return some.stream().anyMatch(test);
  }

  synchronized void read(Participant self, ObjectName table, Footprint.Read given) {
    self.checkAlive();
    Footprint own = self.footprint(table);
    if (!own.hasReadAll()) {
      Footprint.Read read = own.add(given);
      forEachBeside(self, table, footprint -> footprint.hasWritten(read), self::precede);
    }
  }

  synchronized void write(Participant self, ObjectName table, Footprint.Write given) {
    self.checkAlive();
    self.noteWrite();
    Footprint own = self.footprint(table);
    if (!own.hasWrittenAll()) {
      Footprint.Write write = own.add(given);
      forEachBeside(
          self, table, footprint -> footprint.hasRead(write), reader -> reader.precede(self));
    }
  }

  /** Visits those whose changes one does not see, if what they did to a table passes a test. */
  private void forEachBeside(
      Participant self,
      ObjectName table,
      Predicate<Footprint> test,
      Consumer<Participant> visitor) {
    Iterator<Participant> others =
        Iterators.concat(running.iterator(), remembered.descendingIterator());
    while (others.hasNext()) {
      Participant other = others.next();
      if (other.hasCommittedBy(self.started)) {
        return;
      }
      Footprint footprint = other == self ? null : other.footprints.get(table);
      if (footprint != null
          && (other.isRunning() || other.hasCommittedBy(clock))
          && test.test(footprint)) {
        visitor.accept(other);
        self.checkAlive();
      }
    }
  }

  /** The changes become visible within the step, as snapshots are taken. */
  synchronized void commit(Participant self, Runnable publish) {
    self.checkAlive();
    publish.run();
    self.commit(++clock);
    remembered.add(self);
    leave(self);
  }

  synchronized void abort(Participant self) {
    self.abort();
    leave(self);
  }

  private void leave(Participant self) {
    running.remove(self);
    long oldest = running.isEmpty() ? clock : running.get(0).started;
    while (!remembered.isEmpty() && remembered.element().hasCommittedBy(oldest)) {
      remembered.remove().footprints.clear();
    }
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.addFirst(Participant.merge(remembered.remove(), remembered.remove()));
    }
  }
}
