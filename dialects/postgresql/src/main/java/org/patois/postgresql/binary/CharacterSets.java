package org.patois.postgresql.binary;

import com.google.common.base.Splitter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.charset.UnmappableCharacterException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.postgresql.text.Substrings;

/** Conversions between text and bytes in a named encoding. */
public final class CharacterSets {
  private static final Map<String, String> ALIASES =
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(
              "ABC=WIN1258 TCVN=WIN1258 TCVN5712=WIN1258 VSCII=WIN1258 ALT=WIN866 WIN=WIN1251"
                  + " MSKANJI=SJIS WIN932=SJIS WIN936=GBK WIN949=UHC WIN950=BIG5");

  private CharacterSets() {}

  /** An encoding by PostgreSQL's name, and its Java twin. */
  private record Encoding(String name, Charset charset) {
    static Encoding named(String written, String role) {
      String key = written.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
      String spelled = key.replaceFirst("^WINDOWS", "WIN");
      String name = ALIASES.getOrDefault(spelled, spelled);
      String javaName =
          switch (name) {
            case "UTF8", "UNICODE", "SQLASCII" -> "UTF-8";
            case "LATIN1", "LATIN2", "LATIN3", "LATIN4" -> "ISO-8859-" + name.substring(5);
            case "LATIN5" -> "ISO-8859-9";
            case "LATIN7" -> "ISO-8859-13";
            case "LATIN9" -> "ISO-8859-15";
            case "LATIN10" -> "ISO-8859-16";
            case "ISO88591",
                "ISO88592",
                "ISO88593",
                "ISO88594",
                "ISO88595",
                "ISO88596",
                "ISO88597",
                "ISO88598",
                "ISO88599",
                "ISO885913",
                "ISO885915",
                "ISO885916" ->
                "ISO-8859-" + name.substring(7);
            case "WIN874",
                "WIN1250",
                "WIN1251",
                "WIN1252",
                "WIN1253",
                "WIN1254",
                "WIN1255",
                "WIN1256",
                "WIN1257",
                "WIN1258" ->
                "windows-" + name.substring(3);
            case "WIN866" -> "IBM866";
            case "KOI8", "KOI8R" -> "KOI8-R";
            case "KOI8U" -> "KOI8-U";
            case "EUCJP", "EUCCN", "EUCKR", "EUCTW" -> "EUC-" + name.substring(3);
            case "SJIS", "SHIFTJIS" -> "windows-31j";
            case "UHC" -> "x-windows-949";
            case "BIG5", "GBK", "GB18030", "JOHAB" -> name;
            case "LATIN6",
                "LATIN8",
                "ISO885910",
                "ISO885914",
                "EUCJIS2004",
                "SHIFTJIS2004",
                "MULEINTERNAL" ->
                throw SqlError.unsupported("the encoding " + written);
            default ->
                throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "invalid %sencoding name \"%s\"", role, written);
          };
      if (!Charset.isSupported(javaName)) {
        throw SqlError.unsupported("the encoding " + written);
      }
      return new Encoding(javaName.equals("UTF-8") ? "UTF8" : name, Charset.forName(javaName));
    }

    /** If so, every byte but NUL is a character, even one that Unicode lacks. */
    boolean isSingleByte() {
      return charset.newEncoder().maxBytesPerChar() == 1;
    }

    byte[] withoutNul(byte[] bytes) {
      for (byte b : bytes) {
        if (b == 0) {
          throw invalid(b);
        }
      }
      return bytes;
    }

    String decode(byte[] bytes) {
      ByteBuffer input = ByteBuffer.wrap(withoutNul(bytes));
      try {
        return charset.newDecoder().decode(input).toString();
      } catch (UnmappableCharacterException e) {
        throw untranslatable(new byte[] {input.get()}, name, "UTF8");
      } catch (CharacterCodingException e) {
        throw invalid(input.get());
      }
    }

    byte[] encode(String text) {
      CharsetEncoder encoder = charset.newEncoder();
      if (!encoder.canEncode(text)) {
        String missing =
            text.codePoints()
                .mapToObj(Character::toString)
                .filter(c -> !encoder.canEncode(c))
                .findFirst()
                .orElse(text);
        throw untranslatable(missing.getBytes(StandardCharsets.UTF_8), "UTF8", name);
      }
      return text.getBytes(charset);
    }

    private SqlError invalid(byte first) {
      return SqlState.CHARACTER_NOT_IN_REPERTOIRE.error(
          "invalid byte sequence for encoding \"%s\": 0x%02x", name, first);
    }

    private static SqlError untranslatable(byte[] bytes, String from, String to) {
      return SqlState.UNTRANSLATABLE_CHARACTER.error(
          "character with byte sequence %s in encoding \"%s\" has no equivalent in encoding \"%s\"",
          HexFormat.ofDelimiter(" ").withPrefix("0x").formatHex(bytes), from, to);
    }
  }

  @SqlFunction(
      value = "convert_from(bytea, name) -> text",
      help = "Reads bytes in an encoding.",
      volatility = Volatility.STABLE)
  public static String convertFrom(byte[] bytes, String encoding) {
    return Encoding.named(encoding, "source ").decode(bytes);
  }

  @SqlFunction(
      value = "convert_to(text, name) -> bytea",
      help = "Writes text in an encoding.",
      volatility = Volatility.STABLE)
  public static byte[] convertTo(String text, String encoding) {
    return Encoding.named(encoding, "destination ").encode(text);
  }

  @SqlFunction(
      value = "convert(bytea, name, name) -> bytea",
      help = "Converts bytes from one encoding to another.",
      volatility = Volatility.STABLE)
  public static byte[] convert(byte[] bytes, String from, String to) {
    Encoding source = Encoding.named(from, "source ");
    Encoding target = Encoding.named(to, "destination ");
    return source.equals(target) && source.isSingleByte()
        ? source.withoutNul(bytes)
        : target.encode(source.decode(bytes));
  }

  @SqlFunction(
      value = "length(bytea, name) -> int4",
      help = "The number of characters in bytes of an encoding.",
      volatility = Volatility.STABLE)
  public static int length(byte[] bytes, String encoding) {
    Encoding source = Encoding.named(encoding, "");
    return source.isSingleByte()
        ? source.withoutNul(bytes).length
        : Substrings.length(source.decode(bytes));
  }
}
