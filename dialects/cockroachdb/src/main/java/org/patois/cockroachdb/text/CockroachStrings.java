package org.patois.cockroachdb.text;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.error.SqlState;
import org.patois.function.Library;
import org.patois.postgresql.binary.BinaryFamily;
import org.patois.postgresql.binary.BitCodec;
import org.patois.postgresql.binary.ByteEncodings;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.text.Substrings;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** The types of strings, bytes, bits and UUIDs, and their functions. */
public final class CockroachStrings {
  public static final DataType STRING =
      DataType.of("text", "string", Category.STRING, new StringCodec("STRING", Types.VARCHAR));
  public static final DataType BYTES =
      DataType.of("bytea", "bytes", Category.OTHER, new BytesCodec());
  public static final DataType VARBIT =
      DataType.of("varbit", "varbit", Category.BIT_STRING, new BitArrayCodec(true));
  public static final DataType UUID_TYPE =
      DataType.of("uuid", "uuid", Category.OTHER, new IdentifierCodec());

  private static final Setting<String> BYTES_OUTPUT =
      new Setting<>("bytea_output", "hex", (text, old) -> outputFormat(text), format -> format);

  private CockroachStrings() {}

  public static void register(Library.Builder builder) {
    builder
        .type(STRING, "string")
        .type(BYTES, "bytes", "blob")
        .type(VARBIT)
        .type(UUID_TYPE)
        .settings(BYTES_OUTPUT);
    builder.type(STRING.variant("varchar", "varchar", new StringCodec("VARCHAR", Types.VARCHAR)));
    builder.type(STRING.variant("bpchar", "char", new StringCodec("CHAR", Types.CHAR)));
    builder.type(STRING.variant("char", "\"char\"", new StringCodec("\"char\"", Types.CHAR)));
    builder.type(STRING.variant("name", "name", new StringCodec("NAME", Types.VARCHAR)));
    builder.type(VARBIT.variant("bit", "bit", new BitArrayCodec(false)));
    builder.declare(
        StringSlices.class,
        StringRewrites.class,
        SqlQuoting.class,
        Matching.class,
        BinaryFunctions.class,
        Hashes.class,
        BitArrays.class,
        Concatenations.class);
  }

  private static String outputFormat(String text) {
    String format = Ascii.toLowerCase(text);
    if (!Set.of("hex", "escape", "base64").contains(format)) {
      throw InputText.invalidSetting("bytea_output", text);
    }
    return format;
  }

  /** No type of string is padded. */
  private static final class StringCodec extends CockroachCodec<String> {
    private final String name;

    StringCodec(String name, int jdbcType) {
      super("string", String.class, jdbcType);
      this.name = name;
    }

    @Override
    protected String read(String text, List<Integer> modifiers, Session session) {
      return text;
    }

    @Override
    public Ordering ordering(Collation collation) {
      return collation;
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      return InputText.checkLength(name, modifiers, Integer.MAX_VALUE);
    }

    @Override
    public String fit(String value, List<Integer> modifiers, boolean explicit) {
      if (modifiers.isEmpty() || Substrings.length(value) <= modifiers.get(0)) {
        return value;
      }
      if (!explicit) {
        throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error(
            "value too long for type %s(%d)", name, modifiers.get(0));
      }
      return Substrings.left(value, modifiers.get(0));
    }
  }

  private static final class BytesCodec extends CockroachCodec<byte[]> {
    BytesCodec() {
      super("bytes", byte[].class, Types.BINARY);
    }

    @Override
    protected byte[] read(String text, List<Integer> modifiers, Session session) {
      return text.regionMatches(true, 0, "\\x", 0, 2)
          ? BinaryFunctions.decode(text.substring(2), "hex")
          : BinaryFunctions.decode(text, "escape");
    }

    @Override
    public String format(byte[] value, Session session) {
      String format = session.get(BYTES_OUTPUT);
      return (format.equals("hex") ? "\\x" : "") + BinaryFunctions.encode(value, format);
    }

    @Override
    public String formatInArray(byte[] value, Session session) {
      return formatForJson(value, session);
    }

    @Override
    public String formatForJson(byte[] value, Session session) {
      return "\\x" + ByteEncodings.toHex(value);
    }

    @Override
    public Ordering ordering(Collation collation) {
      return BinaryFamily.BYTEA.ordering(collation);
    }
  }

  private static final class BitArrayCodec extends CockroachCodec<String> {
    private final boolean varying;

    BitArrayCodec(boolean varying) {
      super("varbit", String.class, varying ? Types.OTHER : Types.BIT);
      this.varying = varying;
    }

    @Override
    protected String read(String text, List<Integer> modifiers, Session session) {
      return BitCodec.read("b" + text);
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      return InputText.checkLength(typeName, modifiers, Limits.VALUE_SIZE);
    }

    @Override
    public String fit(String bits, List<Integer> modifiers, boolean explicit) {
      int length = modifiers.isEmpty() ? bits.length() : modifiers.get(0);
      if (bits.length() == length || (varying && bits.length() < length)) {
        return bits;
      }
      if (explicit) {
        return Strings.padEnd(bits, length, '0').substring(0, length);
      }
      throw varying
          ? SqlState.STRING_DATA_RIGHT_TRUNCATION.error(
              "bit string length %d too large for type VARBIT(%d)", bits.length(), length)
          : SqlState.STRING_DATA_LENGTH_MISMATCH.error(
              "bit string length %d does not match type BIT%s",
              bits.length(), length == 1 ? "" : "(" + length + ")");
    }
  }

  private static final class IdentifierCodec extends CockroachCodec<UUID> {
    IdentifierCodec() {
      super("uuid", UUID.class, Types.OTHER);
    }

    @Override
    protected UUID read(String text, List<Integer> modifiers, Session session) {
      return BinaryFunctions.bytesToUuid(BinaryFunctions.readUuid(text));
    }

    @Override
    public Ordering ordering(Collation collation) {
      return BinaryFamily.UUID.ordering(collation);
    }
  }
}
