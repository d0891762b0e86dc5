package org.patois.postgresql.bool;

import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The boolean type and its casts. */
public final class BooleanFamily {
  public static final DataType BOOL =
      DataType.preferred("bool", "boolean", Category.BOOLEAN, new BooleanCodec());

  private BooleanFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(BOOL).declare(BooleanFunctions.class);
  }
}
