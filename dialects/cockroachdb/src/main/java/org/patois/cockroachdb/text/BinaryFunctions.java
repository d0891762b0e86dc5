package org.patois.cockroachdb.text;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.net.InetAddresses;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlCast;
import org.patois.function.SqlFunction;
import org.patois.postgresql.binary.ByteEncodings;
import org.patois.session.Limits;

/** Functions of bytes, and the text forms that they have. */
public final class BinaryFunctions {
  private BinaryFunctions() {}

  @SqlFunction(value = "||(bytea, bytea) -> bytea", help = "Concatenation.")
  public static byte[] concatenate(byte[] a, byte[] b) {
    Limits.checkValueSize((long) a.length + b.length);
    return Bytes.concat(a, b);
  }

  @SqlFunction(
      value = {
        "length(bytea) -> int8",
        "char_length(bytea) -> int8",
        "character_length(bytea) -> int8",
        "octet_length(bytea) -> int8"
      },
      help = "The number of bytes.",
      safe = true)
  public static long length(byte[] bytes) {
    return bytes.length;
  }

  @SqlFunction(value = "bit_length(bytea) -> int8", help = "The number of bits.", safe = true)
  public static long bitLength(byte[] bytes) {
    return 8L * bytes.length;
  }

  @SqlFunction(
      value = {"left(bytea, int8) -> bytea", "right(bytea, int8) -> bytea"},
      help = "The first or last bytes; a negative count leaves out so many at the other end.",
      safe = true)
  public static byte[] end(CallSite site, byte[] bytes, long count) {
    int kept =
        (int) Longs.constrainToRange(count < 0 ? bytes.length + count : count, 0, bytes.length);
    return site.name().equals("left")
        ? Arrays.copyOf(bytes, kept)
        : Arrays.copyOfRange(bytes, bytes.length - kept, bytes.length);
  }

  @SqlFunction(
      value = {"to_hex(bytea) -> text", "to_hex(text) -> text"},
      help = "The bytes in hexadecimal.")
  public static String toHex(Object value) {
    return ByteEncodings.toHex(bytesOf(value));
  }

  static byte[] bytesOf(Object value) {
    return value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) value;
  }

  private static SqlError unknownFormat(String function) {
    return StringSlices.invalid(
        "only 'hex', 'escape', and 'base64' formats are supported for " + function + "()");
  }

  @SqlFunction(
      value = "encode(bytea, text) -> text",
      help = "Writes bytes as hex, escape or base64.")
  public static String encode(byte[] bytes, String format) {
    return switch (Ascii.toLowerCase(format)) {
      case "hex" -> ByteEncodings.toHex(bytes);
      case "escape" -> ByteEncodings.toEscaped(bytes, true);
      case "base64" -> Base64.getEncoder().encodeToString(bytes);
      default -> throw unknownFormat("encode");
    };
  }

  @SqlFunction(
      value = "decode(text, text) -> bytea",
      help = "Reads bytes from hex, escape or base64.")
  public static byte[] decode(String text, String format) {
    return switch (Ascii.toLowerCase(format)) {
      case "hex" -> fromHex(text);
      case "escape" -> fromEscaped(text);
      case "base64" -> fromBase64(text.replace("\n", "").replace("\r", ""));
      default -> throw unknownFormat("decode");
    };
  }

  private static byte[] fromHex(String text) {
    try {
      return HexFormat.of().parseHex(text);
    } catch (IllegalArgumentException e) {
      throw StringSlices.invalid(
          "encoding/hex: "
              + (text.chars().allMatch(HexFormat::isHexDigit)
                  ? "odd length hex string"
                  : "invalid byte"));
    }
  }

  private static byte[] fromEscaped(String text) {
    try {
      return ByteEncodings.fromEscaped(text);
    } catch (SqlError e) {
      String rest = text.replaceAll("\\\\(\\\\|[0-3][0-7][0-7])", "_");
      int left = rest.length() - rest.indexOf('\\');
      throw SqlState.INVALID_ESCAPE_SEQUENCE.error(
          left > 3
              ? "invalid bytea escape sequence"
              : "bytea encoded value ends with "
                  + (left == 1 ? "escape character" : "incomplete escape sequence"));
    }
  }

  private static byte[] fromBase64(String text) {
    int end =
        CharMatcher.anyOf("+/")
            .or(CharMatcher.forPredicate(c -> c < 0x80 && Character.isLetterOrDigit(c)))
            .negate()
            .indexIn(text + "=");
    if (end % 4 == 1 || !text.substring(end).equals("=".repeat(Math.floorMod(-end, 4)))) {
      throw StringSlices.invalid(
          "illegal base64 data at input byte " + (end == text.length() ? end - end % 4 : end));
    }
    return Base64.getDecoder().decode(text);
  }

  private static Charset charset(String name, String role) {
    return switch (Ascii.toLowerCase(name).replaceAll("[^a-z0-9]", "")) {
      case "utf8", "unicode", "cp65001" -> StandardCharsets.UTF_8;
      case "latin1", "iso88591", "cp28591" -> StandardCharsets.ISO_8859_1;
      default -> throw StringSlices.invalid("invalid " + role + " encoding name \"" + name + "\"");
    };
  }

  @SqlFunction(value = "convert_from(bytea, text) -> text", help = "Decodes UTF8 or LATIN1.")
  public static String convertFrom(byte[] bytes, String encoding) {
    try {
      return charset(encoding, "source").newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error(
          "invalid byte sequence for encoding \"UTF8\"");
    }
  }

  @SqlFunction(value = "convert_to(text, text) -> bytea", help = "Encodes as UTF8 or LATIN1.")
  public static byte[] convertTo(String text, String encoding) {
    Charset charset = charset(encoding, "destination");
    OptionalInt wide = text.codePoints().filter(c -> c > 0xFF).findFirst();
    if (wide.isPresent() && charset.equals(StandardCharsets.ISO_8859_1)) {
      throw SqlState.UNTRANSLATABLE_CHARACTER.error(
          "character '%c' has no representation in encoding \"LATIN1\"", wide.getAsInt());
    }
    return text.getBytes(charset);
  }

  @SqlFunction(value = "to_uuid(text) -> bytea", help = "The bytes of a UUID's text.")
  public static byte[] readUuid(String text) {
    if (!Set.of(32, 34, 36, 38, 41, 45).contains(text.length())) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("uuid: incorrect UUID length: %s", text);
    }
    String bare = text.replaceFirst("^(?:urn:uuid:(.*)|\\{(.*)})$", "$1$2");
    if (!bare.matches("\\p{XDigit}{32}|\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error("uuid: incorrect UUID format %s", text);
    }
    return fromHex(bare.replace("-", ""));
  }

  @SqlFunction(value = "from_uuid(bytea) -> text", help = "The text of a UUID's bytes.")
  public static String writeUuid(byte[] bytes) {
    return bytesToUuid(bytes).toString();
  }

  @SqlCast("bytea -> uuid")
  public static UUID bytesToUuid(byte[] bytes) {
    if (bytes.length != 16) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error(
          "uuid: UUID must be exactly 16 bytes long, got %d bytes", bytes.length);
    }
    ByteBuffer halves = ByteBuffer.wrap(bytes);
    return new UUID(halves.getLong(), halves.getLong());
  }

  @SqlCast(value = "uuid -> bytea", safe = true)
  public static byte[] uuidToBytes(UUID uuid) {
    return ByteBuffer.allocate(16)
        .putLong(uuid.getMostSignificantBits())
        .putLong(uuid.getLeastSignificantBits())
        .array();
  }

  @SqlFunction(value = "to_ip(text) -> bytea", help = "The 16 bytes of an IP address.")
  public static byte[] toAddress(String text) {
    if (text.contains("%") || !InetAddresses.isInetAddress(text)) {
      throw StringSlices.invalid("invalid IP format: '" + text + "'");
    }
    byte[] address = InetAddresses.forString(text).getAddress();
    return address.length == 16
        ? address
        : Bytes.concat(new byte[10], new byte[] {-1, -1}, address);
  }

  @SqlFunction(value = "from_ip(bytea) -> text", help = "The text of an IP address.")
  public static String fromAddress(byte[] address) {
    try {
      return InetAddresses.toAddrString(InetAddress.getByAddress(address));
    } catch (UnknownHostException e) {
      throw StringSlices.invalid(address.length == 0 ? "zero length IP" : "invalid IP length");
    }
  }
}
