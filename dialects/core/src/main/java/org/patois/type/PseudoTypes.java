package org.patois.type;

import java.util.List;
import org.patois.session.Session;

/** The types that every dialect shares because they stand for other types. */
public final class PseudoTypes {
  /** A string literal, NULL or parameter that has no type yet. Its values are strings. */
  public static final DataType UNKNOWN = placeholder("unknown", Category.UNKNOWN);

  /** Accepts any type, each argument on its own. */
  public static final DataType ANY = placeholder("any", Category.PSEUDO);

  /** The anyelement, anynonarray, anyenum and anyarray arguments of one call agree exactly. */
  public static final DataType ANY_ELEMENT = placeholder("anyelement", Category.PSEUDO);

  public static final DataType ANY_NON_ARRAY = placeholder("anynonarray", Category.PSEUDO);
  public static final DataType ANY_ENUM = placeholder("anyenum", Category.PSEUDO);
  public static final DataType ANY_ARRAY = placeholder("anyarray", Category.PSEUDO);

  /** The anycompatible and anycompatiblearray arguments of one call are cast to a common type. */
  public static final DataType ANY_COMPATIBLE = placeholder("anycompatible", Category.PSEUDO);

  public static final DataType ANY_COMPATIBLE_ARRAY =
      placeholder("anycompatiblearray", Category.PSEUDO);

  /** The result of a function that has none. Its one value is the empty string. */
  public static final DataType VOID = placeholder("void", Category.PSEUDO);

  /** A row of any fields. */
  public static final DataType RECORD =
      DataType.of("record", "record", Category.COMPOSITE, new RowCodec(null));

  public static final List<DataType> ALL =
      List.of(
          UNKNOWN,
          ANY,
          ANY_ELEMENT,
          ANY_NON_ARRAY,
          ANY_ENUM,
          ANY_ARRAY,
          ANY_COMPATIBLE,
          ANY_COMPATIBLE_ARRAY,
          VOID,
          RECORD);

  private PseudoTypes() {}

  private static DataType placeholder(String name, Category category) {
    return DataType.of(name, name, category, new Verbatim());
  }

  private static final class Verbatim extends Codec<Object> {
    Verbatim() {
      super(Object.class, java.sql.Types.OTHER);
    }

    @Override
    public Object parse(String text, Session session) {
      return text;
    }

    @Override
    public String format(Object value, Session session) {
      return value.toString();
    }
  }
}
