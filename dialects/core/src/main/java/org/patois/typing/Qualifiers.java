package org.patois.typing;

import java.util.List;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.error.Problem;
import org.patois.error.SqlState;

/** Checks what stands before the name of a function, operator, type or collation. */
public final class Qualifiers {
  public static final String BUILT_IN = "pg_catalog";

  private Qualifiers() {}

  /**
   * The schema that a qualifier means: {@link #BUILT_IN}, or one of the namespace's. Null where
   * there is no qualifier.
   */
  public static @Nullable String schema(
      List<String> qualifier, String name, Environment environment, Problem missing) {
    if (qualifier.isEmpty()) {
      return null;
    }
    checkDatabase(qualifier.subList(0, qualifier.size() - 1), qualifier, name, environment);
    String written = Util.last(qualifier);
    String schema = written.equals(BUILT_IN) ? BUILT_IN : environment.namespace().schema(written);
    if (schema == null) {
      throw environment.namespace().profile().error(missing, written, name);
    }
    return schema;
  }

  /** Checks the name of a table, or that which a column's name starts with. */
  public static void checkTable(List<String> names, Environment environment) {
    int count = names.size();
    // A host's tables have paths of their own.
    if (count > 2 && environment.namespace().hosts() == HostTable.Finder.NONE) {
      checkDatabase(
          names.subList(0, count - 2), names.subList(0, count - 1), Util.last(names), environment);
    }
  }

  private static void checkDatabase(
      List<String> database, List<String> qualifier, String name, Environment environment) {
    String whole = String.join(".", qualifier) + "." + name;
    if (database.size() > 1) {
      throw SqlState.SYNTAX_ERROR.error(
          "improper qualified name (too many dotted names): %s", whole);
    } else if (environment.namespace().profile().family().checksDatabaseNames()
        && !database.isEmpty()
        && !database.get(0).equals(environment.session().database())) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "cross-database references are not implemented: %s", whole);
    }
  }
}
