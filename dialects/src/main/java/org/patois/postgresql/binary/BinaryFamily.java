package org.patois.postgresql.binary;

import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The binary types and their functions. */
public final class BinaryFamily {
  public static final DataType BYTEA =
      DataType.of("bytea", "bytea", Category.OTHER, new ByteaCodec());

  private BinaryFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(BYTEA).settings(ByteaCodec.OUTPUT);
  }
}
