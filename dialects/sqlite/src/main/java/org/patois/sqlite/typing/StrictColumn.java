package org.patois.sqlite.typing;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Map;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The values of a column in one of SQLite's STRICT tables, which must be of its class. */
final class StrictColumn extends Codec<Object> {
  private static final Map<String, Class<?>> CLASSES =
      Map.of(
          "INT",
          Long.class,
          "INTEGER",
          Long.class,
          "REAL",
          Double.class,
          "TEXT",
          String.class,
          "BLOB",
          byte[].class,
          "ANY",
          Object.class);

  private final Profile profile;
  private final String column;
  private final String declared;
  private final Class<?> wanted;

  private StrictColumn(Profile profile, String column, String declared, Class<?> wanted) {
    super(Object.class, SqliteTypes.VALUE.codec().jdbcType());
    this.profile = profile;
    this.column = column;
    this.declared = declared;
    this.wanted = wanted;
  }

  static DataType type(Profile profile, String column, String written) {
    String declared = Ascii.toUpperCase(written);
    Class<?> wanted = CLASSES.get(declared);
    if (wanted == null) {
      throw SqlState.UNDEFINED_OBJECT.error(
          written.isEmpty() ? "missing datatype for %s" : "unknown datatype for %s: \"%s\"",
          column,
          written);
    }
    return SqliteTypes.VALUE.variant(
        "value", "value", new StrictColumn(profile, column, declared, wanted));
  }

  @Override
  public Object fit(Object value, List<Integer> modifiers, boolean explicit) {
    if (!wanted.isInstance(value)) {
      String found =
          value instanceof Long
              ? "INT"
              : value instanceof Double ? "REAL" : value instanceof String ? "TEXT" : "BLOB";
      throw profile.error(Problem.WRONG_CLASS_OF_VALUE, found, declared, column);
    }
    return value;
  }

  @Override
  public Object parse(String text, Session session) {
    return SqliteTypes.VALUE.parse(text, session);
  }

  @Override
  public String format(Object value, Session session) {
    return SqliteTypes.VALUE.format(value, session);
  }

  @Override
  public Ordering ordering(Collation collation) {
    return SqliteTypes.VALUE.ordering(collation);
  }

  @Override
  public Object toJdbc(Object value, Session session) {
    return SqliteTypes.VALUE.codec().toJdbc(value, session);
  }
}
