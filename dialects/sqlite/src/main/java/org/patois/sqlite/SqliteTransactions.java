package org.patois.sqlite;

import java.time.Duration;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.typing.TransactionRules;

/** SQLite has one writer at a time, for which others wait until {@code busy_timeout}. */
final class SqliteTransactions implements TransactionRules {
  @Override
  public boolean hasOneWriter() {
    return true;
  }

  @Override
  public Duration lockWait(Session session) {
    return session.get(BusyTimeout.SETTING);
  }

  @Override
  public SqlError lockTimedOut(Duration waited) {
    return SqlState.LOCK_NOT_AVAILABLE.error(
        "database is locked: another transaction was still writing after %d ms", waited.toMillis());
  }
}
