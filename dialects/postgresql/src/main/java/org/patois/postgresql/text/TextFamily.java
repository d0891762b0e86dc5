package org.patois.postgresql.text;

import java.sql.Types;
import org.patois.function.Library;
import org.patois.type.Category;
import org.patois.type.DataType;

/** The character types and the string chapter. */
public final class TextFamily {
  public static final DataType TEXT =
      DataType.preferred("text", "text", Category.STRING, new TextCodec(Types.VARCHAR));
  public static final DataType VARCHAR =
      DataType.of("varchar", "character varying", Category.STRING, new TextCodec.Varying());
  public static final DataType BPCHAR =
      DataType.of("bpchar", "character", Category.STRING, new TextCodec.Padded());
  public static final DataType NAME =
      DataType.of("name", "name", Category.STRING, new TextCodec.Name());

  /** The one-byte type that SQL spells with quotes. */
  public static final DataType CHAR =
      DataType.of("char", "\"char\"", Category.OTHER, new SingleByteCodec());

  private TextFamily() {}

  public static void register(Library.Builder builder) {
    builder.type(TEXT).type(VARCHAR).type(BPCHAR).type(NAME).type(CHAR);
    builder.declareBeside(
        TextFamily.class,
        "TextCasts",
        "Substrings",
        "StringFunctions",
        "BytewiseComparisons",
        "UnicodeFunctions",
        "Quoting",
        "FormatFunction");
  }
}
