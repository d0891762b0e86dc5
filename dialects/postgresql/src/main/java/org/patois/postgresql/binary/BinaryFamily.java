package org.patois.postgresql.binary;

import java.util.UUID;
import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The binary types and their functions. */
public final class BinaryFamily {
  public static final DataType BYTEA =
      DataType.of("bytea", "bytea", Category.OTHER, new ByteaCodec());
  public static final DataType BIT =
      DataType.of("bit", "bit", Category.BIT_STRING, new BitCodec(false));
  public static final DataType VARBIT =
      DataType.preferred("varbit", "bit varying", Category.BIT_STRING, new BitCodec(true));
  public static final DataType UUID = DataType.of("uuid", "uuid", Category.OTHER, new UuidCodec());

  private BinaryFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(BYTEA).type(BIT).type(VARBIT).type(UUID).settings(ByteaCodec.OUTPUT);
    builder.declareBeside(
        BinaryFamily.class,
        "ByteaFunctions",
        "Digests",
        "TextHash",
        "CharacterSets",
        "BitFunctions",
        "UuidFunctions");
  }
}
