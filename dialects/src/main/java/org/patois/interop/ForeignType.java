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
final class ForeignType extends Codec<Object> {
  static final DataType TYPE = DataType.of("foreign", "foreign", Category.OTHER, new ForeignType());

  private ForeignType() {
    super(Object.class, Types.OTHER);
  }

  @Override
  public Object parse(String text, Session session) {
    throw SqlError.unsupported("a value of a type that only its source knows");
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
  public @Nullable Ordering ordering(Collation collation) {
    return null;
  }
}
