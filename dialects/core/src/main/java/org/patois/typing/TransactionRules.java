package org.patois.typing;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.session.Session;

/** How an engine lets transactions run beside each other. */
public interface TransactionRules {
  /** Whether a transaction that writes locks the whole database, rather than rows. */
  boolean hasOneWriter();

  /** How long a session waits for a lock; null for as long as it takes. */
  @Nullable Duration lockWait(Session session);

  /** The error of a session that has waited that long. */
  SqlError lockTimedOut(Duration waited);

  /** How long a statement may run; null for as long as it takes. */
  default @Nullable Duration statementTimeout(Session session) {
    return null;
  }

  /** Whether work that fails so starts again, if its client has seen nothing of it. */
  default boolean retries(SqlError failure) {
    return false;
  }
}
