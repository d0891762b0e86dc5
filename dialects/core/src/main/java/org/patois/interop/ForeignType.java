package org.patois.interop;

import java.sql.Types;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.session.Session;
import org.patois.type.Category;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The type of a column that no type of the dialect can hold. It can be selected and printed. */
public final class ForeignType extends Codec<Object> {
  public static final DataType TYPE = named("foreign", false);

  /** The session in which a source's own output is read. No other text can be checked here. */
  public static final Session SOURCE_OUTPUT = new Session();

  /** A value whose cast to text is not its output: an inet's has a mask, as in 10.0.0.1/32. */
  public record Spelled(String output, String cast) {
    @Override
    public String toString() {
      return output;
    }
  }

  private final boolean hasOwnCast;

  private ForeignType(boolean hasOwnCast) {
    super(Object.class, Types.OTHER);
    this.hasOwnCast = hasOwnCast;
  }

  public static DataType named(String name, boolean hasOwnCast) {
    return DataType.of(name, name, Category.OTHER, new ForeignType(hasOwnCast));
  }

  public static boolean isForeign(DataType type) {
    return type.codec() instanceof ForeignType;
  }

  /** Whether a column of this type is fetched as both texts of a {@link Spelled}. */
  public static boolean isSpelledTwice(DataType type) {
    return type.codec() instanceof ForeignType foreign && foreign.hasOwnCast;
  }

  @Override
  public Object parse(String text, Session session) {
    if (session != SOURCE_OUTPUT) {
      throw SqlError.unsupported("a value of a type that only its source knows");
    }
    return text;
  }

  @Override
  public String format(Object value, Session session) {
    return value instanceof Object[] fields
        ? Arrays.deepToString(fields)
        : value instanceof byte[] bytes
            ? "\\x" + HexFormat.of().formatHex(bytes)
            : value.toString();
  }

  @Override
  public String castToText(Object value, Session session) {
    if (value instanceof Spelled spelled) {
      return spelled.cast();
    } else if (hasOwnCast) {
      throw SqlError.unsupported("a cast to text of a field whose type only its source knows");
    }
    return format(value, session);
  }

  @Override
  public Object toJdbc(Object value, Session session) {
    return value instanceof Spelled spelled ? spelled.output() : value;
  }

  @Override
  public @Nullable Ordering ordering(Collation collation) {
    return null;
  }
}
