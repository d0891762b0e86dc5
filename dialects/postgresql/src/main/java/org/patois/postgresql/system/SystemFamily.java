package org.patois.postgresql.system;

import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** Session information and the names of types. */
public final class SystemFamily {
  /** A type, held as its display name. */
  public static final DataType REGTYPE =
      DataType.of("regtype", "regtype", Category.OTHER, new TypeNameCodec());

  private SystemFamily() {}

  public static void register(Library.Builder builder) {
    ServerSettings.register(builder);
    builder.type(REGTYPE).declare(SystemFunctions.class);
  }
}
