package org.patois.profile;

import java.util.Locale;

/** The engines whose grammar, types and functions a profile can start from. */
public enum Family {
  POSTGRESQL,
  SQLITE,
  COCKROACHDB;

  /** The name in a profile file. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
