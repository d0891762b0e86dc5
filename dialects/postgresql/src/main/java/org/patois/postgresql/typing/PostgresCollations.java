package org.patois.postgresql.typing;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;
import org.patois.typing.Derivation;

/** PostgreSQL's collations, and its rules for an expression whose operands have several. */
public final class PostgresCollations {
  private static final Set<String> BY_CODE_POINT =
      Set.of("C", "POSIX", "ucs_basic", "pg_c_utf8", "C.utf8", "C.UTF-8");
  private static final Set<String> SEARCHES =
      Set.of(
          "~",
          "~*",
          "!~",
          "!~*",
          "^@",
          "position",
          "replace",
          "split_part",
          "starts_with",
          "string_to_array",
          "string_to_table",
          "strpos");
  private static final String ICU_SUFFIX = "-x-icu";

  private PostgresCollations() {}

  static Collation named(String name) {
    if (name.equals("default")) {
      return Collation.DEFAULT;
    } else if (BY_CODE_POINT.contains(name)) {
      return new CodePointCollation(name);
    }
    String tag =
        name.equals("unicode")
            ? "und"
            : name.endsWith(ICU_SUFFIX)
                ? name.substring(0, name.length() - ICU_SUFFIX.length())
                : "";
    Collation icu = IcuCollation.find(name, tag, true);
    if (icu == null) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "collation \"%s\" for encoding \"UTF8\" does not exist", name);
    }
    return icu;
  }

  /** Refuses a search in text without a collation, by which the engine would tell its letters. */
  static void checkCall(String function, Collation collation) {
    if (collation instanceof Conflict
        && (SEARCHES.contains(function) || function.startsWith("regexp_"))) {
      throw Conflict.indeterminate();
    }
  }

  /** Whether a value is a sub-query's column whose own expression had no one collation. */
  static boolean isLacking(Derivation derivation) {
    return derivation.collation() instanceof Conflict
        && derivation.strength() != Derivation.Strength.CONFLICT;
  }

  static Derivation combine(Derivation a, Derivation b) {
    int order = a.strength().compareTo(b.strength());
    if (order != 0 || a.collation().equals(b.collation())) {
      return order >= 0 ? a : b;
    } else if (a.isExplicit()) {
      throw SqlState.COLLATION_MISMATCH.error(
          "collation mismatch between explicit collations \"%s\" and \"%s\"",
          a.collation().name(), b.collation().name());
    } else if (a.collation().equals(Collation.DEFAULT)) {
      return b;
    } else if (b.collation().equals(Collation.DEFAULT)
        || a.strength() == Derivation.Strength.CONFLICT) {
      return a;
    }
    return new Derivation(
        new Conflict(a.collation().name(), b.collation().name()), Derivation.Strength.CONFLICT);
  }

  /** The result of two implicit collations. It is an error only for what then needs a collation. */
  record Conflict(String first, String second) implements Collation {
    SqlError mismatch() {
      return SqlState.COLLATION_MISMATCH.error(
          "collation mismatch between implicit collations \"%s\" and \"%s\"", first, second);
    }

    private static SqlError indeterminate() {
      return SqlState.INDETERMINATE_COLLATION.error(
          "could not determine which collation to use for string comparison");
    }

    @Override
    public String name() {
      return first + " or " + second;
    }

    @Override
    @SuppressWarnings("UnusedVariable")
    public int compare(Object a, Object b) {
      throw indeterminate();
    }

    @Override
    public Object key(Object value) {
      throw indeterminate();
    }

    @Override
    public Object plain(Object value) {
      throw indeterminate();
    }

    @Override
    public @Nullable Locale locale() {
      throw indeterminate();
    }

    @Override
    public boolean isAsciiOnly() {
      throw indeterminate();
    }
  }
}
