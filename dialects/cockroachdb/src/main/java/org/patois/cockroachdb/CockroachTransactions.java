package org.patois.cockroachdb;

import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.PostgresTransactions;

/** CockroachDB retries by itself while it has sent no result: "Automatic retries" in its manual. */
final class CockroachTransactions extends PostgresTransactions {
  @Override
  public boolean retries(SqlError failure) {
    return failure.is(SqlState.SERIALIZATION_FAILURE) || failure.is(SqlState.DEADLOCK_DETECTED);
  }
}
