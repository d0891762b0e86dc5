package org.patois.cockroachdb;

import org.patois.function.Library;
import org.patois.postgresql.client.PostgresClient;
import org.patois.profile.Profile;

/** CockroachDB is used through pgjdbc. */
final class CockroachClient extends PostgresClient {
  CockroachClient(Profile profile, Library library) {
    super(profile, library);
  }

  /** The version of PostgreSQL that 19.2 claims to be. */
  @Override
  public String version() {
    return "9.5.0";
  }

  @Override
  public boolean altersTables() {
    return false;
  }
}
