package org.patois.cockroachdb;

import org.patois.cockroachdb.container.CockroachContainers;
import org.patois.cockroachdb.number.CockroachNumbers;
import org.patois.cockroachdb.text.CockroachStrings;
import org.patois.cockroachdb.time.CockroachTimes;
import org.patois.function.Library;
import org.patois.postgresql.system.TransactionFamily;

/** CockroachDB's types, settings, functions, operators and casts. */
public final class CockroachLibrary {
  private CockroachLibrary() {}

  public static Library get() {
    return Holder.LIBRARY;
  }

  private static Library build() {
    Library.Builder builder = Library.builder();
    CockroachNumbers.register(builder);
    CockroachStrings.register(builder);
    CockroachTimes.register(builder);
    CockroachContainers.register(builder);
    TransactionFamily.register(builder);
    return builder.declare(SessionFunctions.class).build();
  }

  private static final class Holder {
    static final Library LIBRARY = build();
  }
}
