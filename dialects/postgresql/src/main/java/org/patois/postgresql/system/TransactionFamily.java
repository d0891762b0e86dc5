package org.patois.postgresql.system;

import org.patois.function.Library;
import org.patois.typing.TransactionSettings;

/** The settings and functions that steer transactions and locks. */
public final class TransactionFamily {
  private TransactionFamily() {}

  public static void register(Library.Builder builder) {
    TransactionSettings.ALL.forEach(builder::settings);
    builder.settings(Timeouts.LOCK, Timeouts.STATEMENT);
    builder.declare(AdvisoryLockFunctions.class);
  }
}
