package org.patois.cockroachdb;

import org.patois.postgresql.PostgresSettings;

/** CockroachDB 19.2 has only the settings that it declares. */
final class CockroachSettings extends PostgresSettings {
  @Override
  public boolean isCustom(String name) {
    return false;
  }
}
