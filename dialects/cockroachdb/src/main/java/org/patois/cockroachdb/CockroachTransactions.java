package org.patois.cockroachdb;

import org.patois.postgresql.PostgresTransactions;

/** CockroachDB retries by itself while it has sent no result: "Automatic retries" in its manual. */
final class CockroachTransactions extends PostgresTransactions {
  @Override
  public boolean retriesUnseenWork() {
    return true;
  }
}
