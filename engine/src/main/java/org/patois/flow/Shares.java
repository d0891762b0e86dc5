package org.patois.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the parts of a source in consecutive runs. The first thread gets them all, and each
 * thread that has none takes the later half of the longest run that is left.
 */
final class Shares {
  /** Fewer parts are not worth waking a thread for. */
  static final int LEAST = 2;

  /** Each share has a state to be merged, so the last ones are not split further. */
  private static final int FINEST = 128;

  private final List<Share> shares = new ArrayList<>();
  private final int parts;

  /** One thread's run of parts. */
  final class Share {
    final int first;
    private int next;
    private int end;

    private Share(int first, int end) {
      this.first = first;
      this.next = first;
      this.end = end;
    }

    /** The next part, or -1. */
    int next() {
      synchronized (shares) {
        return next < end ? next++ : -1;
      }
    }

    private int left() {
      return end - next;
    }
  }

  Shares(int parts) {
    this.parts = parts;
  }

  /** Null if too little is left. */
  @Nullable Share take() {
    synchronized (shares) {
      Share taken = new Share(0, parts);
      if (!shares.isEmpty()) {
        Share longest = Collections.max(shares, Comparator.comparingInt(Share::left));
        if (longest.left() < Math.max(2, parts / FINEST)) {
          return null;
        }
        taken = new Share(longest.end - longest.left() / 2, longest.end);
        longest.end = taken.first;
      }
      shares.add(taken);
      return taken;
    }
  }

  /** Gives out no more parts. */
  void abandon() {
    synchronized (shares) {
      shares.add(new Share(0, 0));
      shares.forEach(share -> share.end = share.next);
    }
  }
}
