package org.patois.transaction;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Locks that end together: those of a transaction, or one advisory lock of a session. The monitor
 * of {@link Locks} guards them.
 */
final class Holdings {
  final Locker owner;

  /** In the order in which they began. */
  final List<Grant> grants = new ArrayList<>();

  /** What has been locked since the first savepoint, to be let go by a rollback. */
  private final List<Entry> sinceSavepoint = new ArrayList<>();

  /** The latest savepoint, if there has been one. */
  private @Nullable Mark saved;

  private record Entry(Grant grant, Claim claim) {}

  /** Where the locks stood at some time. */
  record Mark(int grants, int entries) {
    static final Mark START = new Mark(0, 0);
  }

  Holdings(Locker owner) {
    this.owner = owner;
  }

  Mark mark() {
    return new Mark(grants.size(), sinceSavepoint.size());
  }

  Mark save() {
    saved = mark();
    return saved;
  }

  void enter(Grant grant, Claim claim) {
    if (claim.enter(grant) && saved != null) {
      sinceSavepoint.add(new Entry(grant, claim));
    }
  }

  /**
   * A key that was claimed before a savepoint stays so, since a rollback may bring its row back.
   */
  void withdraw(Grant grant, Claim.Key key) {
    if (saved == null
        || sinceSavepoint
                .subList(saved.entries, sinceSavepoint.size())
                .lastIndexOf(new Entry(grant, key))
            >= 0) {
      key.leave(grant);
    }
  }

  /** Undoes what came after a mark, and hands each grant that began then to an action. */
  void rollBackTo(Mark mark, Consumer<Grant> ended) {
    while (sinceSavepoint.size() > mark.entries) {
      Entry entry = sinceSavepoint.remove(sinceSavepoint.size() - 1);
      entry.claim.leave(entry.grant);
    }
    while (grants.size() > mark.grants) {
      ended.accept(grants.remove(grants.size() - 1));
    }
    saved = saved == null || mark == Mark.START ? null : mark;
  }
}
