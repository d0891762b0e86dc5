package org.patois.cockroachdb.interop;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.interop.SourceEngine;
import org.patois.postgresql.interop.PostgresSpeller;
import org.patois.type.DataType;

/** Writes calls for CockroachDB, whose built-ins are not all in {@code pg_catalog}. */
final class CockroachSpeller extends PostgresSpeller {
  @Override
  protected String builtIn(String name) {
    return SourceEngine.quote(name);
  }

  @Override
  protected String typeName(DataType type) {
    // Bare, these have the length 1.
    return Set.of("bit", "bpchar", "char").contains(type.name())
        ? builtIn(type.name())
        : type.name();
  }

  /** The forms for rows rest on lists of column definitions, which are PostgreSQL's own. */
  @Override
  protected boolean isRecord(DataType type) {
    return false;
  }

  @Override
  public @Nullable String row(List<String> fields) {
    return null;
  }
}
