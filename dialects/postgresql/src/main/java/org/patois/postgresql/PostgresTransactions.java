package org.patois.postgresql;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.system.Timeouts;
import org.patois.session.Session;
import org.patois.typing.TransactionRules;

/** PostgreSQL's writers lock rows, and wait as long as two settings allow. */
public class PostgresTransactions implements TransactionRules {
  @Override
  public boolean hasOneWriter() {
    return false;
  }

  @Override
  public @Nullable Duration lockWait(Session session) {
    return Timeouts.limit(Timeouts.LOCK, session);
  }

  @Override
  public SqlError lockTimedOut(Duration waited) {
    return SqlState.LOCK_NOT_AVAILABLE.error("canceling statement due to lock timeout");
  }

  @Override
  public @Nullable Duration statementTimeout(Session session) {
    return Timeouts.limit(Timeouts.STATEMENT, session);
  }
}
