package org.patois.cockroachdb.typing;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.typing.IcuCollation;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The values of CockroachDB's collated strings, which are a type for each locale. */
public final class CollatedString extends Codec<String> {
  private static final Map<String, DataType> TYPES = new ConcurrentHashMap<>();

  private final Collation collation;

  private CollatedString(Collation collation) {
    super(String.class, java.sql.Types.VARCHAR);
    this.collation = collation;
  }

  static DataType type(String locale) {
    return TYPES.computeIfAbsent(
        locale,
        name -> {
          IcuCollation collation = IcuCollation.find(name, name.replace('_', '-'), false);
          if (collation == null) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("invalid locale %s", name);
          }
          return DataType.of(
              "text",
              "collatedstring{" + name + "}",
              Category.OTHER,
              new CollatedString(collation.withLowerCaseFirst()));
        });
  }

  /** The collation of a collated string type; null for any other type. */
  static @Nullable Collation collationOf(DataType type) {
    Codec<?> codec = type.codec();
    return codec instanceof CollatedString collated ? collated.collation : null;
  }

  @Override
  public String parse(String text, Session session) {
    return text;
  }

  @Override
  public String format(String value, Session session) {
    return value;
  }

  @Override
  public Ordering ordering(Collation ignored) {
    return collation;
  }

  @Override
  public boolean nestsNullsFirst() {
    return true;
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    return modifiers;
  }

  @Override
  public String fit(String value, List<Integer> modifiers, boolean explicit) {
    if (value.codePointCount(0, value.length()) > modifiers.get(0)) {
      throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error(
          "value too long for type STRING(%d) COLLATE %s", modifiers.get(0), collation.name());
    }
    return value;
  }
}
