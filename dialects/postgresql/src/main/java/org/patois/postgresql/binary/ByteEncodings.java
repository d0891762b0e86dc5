package org.patois.postgresql.binary;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HexFormat;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.session.Limits;

/** The textual forms of bytes: hex, escape and base64. */
public final class ByteEncodings {
  private static final String BASE64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final int BASE64_LINE = 76;

  private ByteEncodings() {}

  private static boolean isBlank(int c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
  }

  public static String toHex(byte[] bytes) {
    Limits.checkValueSize(2L * bytes.length);
    return HexFormat.of().formatHex(bytes);
  }

  /** Reads pairs of digits, with optional white space between the pairs. */
  public static byte[] fromHex(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.length() / 2);
    for (int at = 0; at < text.length(); at++) {
      if (!isBlank(text.charAt(at))) {
        int high = hexDigit(text, at++);
        if (at == text.length()) {
          throw SqlState.INVALID_PARAMETER_VALUE.error(
              "invalid hexadecimal data: odd number of digits");
        }
        bytes.write(high << 4 | hexDigit(text, at));
      }
    }
    return bytes.toByteArray();
  }

  private static int hexDigit(String text, int at) {
    int digit = InputText.digit(text.charAt(at), 16);
    if (digit < 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "invalid hexadecimal digit: \"%c\"", text.codePointAt(at));
    }
    return digit;
  }

  /** Writes zero and non-ASCII bytes in octal, and if asked the other control characters too. */
  public static String toEscaped(byte[] bytes, boolean escapeControls) {
    StringBuilder text = new StringBuilder(bytes.length);
    for (byte b : bytes) {
      if (b <= 0 || (escapeControls && (b < ' ' || b == 127))) {
        text.append('\\').append(b >> 6 & 3).append(b >> 3 & 7).append(b & 7);
      } else if (b == '\\') {
        text.append("\\\\");
      } else {
        text.append((char) b);
      }
      Limits.checkValueSize(text.length());
    }
    return text.toString();
  }

  public static byte[] fromEscaped(String text) {
    byte[] in = text.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(in.length);
    for (int at = 0; at < in.length; at++) {
      if (in[at] != '\\') {
        bytes.write(in[at]);
      } else if (at + 1 < in.length && in[at + 1] == '\\') {
        bytes.write(in[++at]);
      } else if (at + 3 < in.length
          && InputText.digit(in[at + 1], 4) >= 0
          && InputText.digit(in[at + 2], 8) >= 0
          && InputText.digit(in[at + 3], 8) >= 0) {
        bytes.write((in[at + 1] & 3) << 6 | (in[at + 2] & 7) << 3 | (in[at + 3] & 7));
        at += 3;
      } else {
        throw SqlState.INVALID_TEXT_REPRESENTATION.error("invalid input syntax for type bytea");
      }
    }
    return bytes.toByteArray();
  }

  /** Ends every full line, the last one too, with a line feed. */
  public static String toBase64(byte[] bytes) {
    Limits.checkValueSize(bytes.length * 4L / 3);
    String text = Base64.getMimeEncoder(BASE64_LINE, new byte[] {'\n'}).encodeToString(bytes);
    return bytes.length > 0 && bytes.length % (BASE64_LINE / 4 * 3) == 0 ? text + "\n" : text;
  }

  /** By hand, because PostgreSQL reads on after padding, and words each fault differently. */
  public static byte[] fromBase64(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int group = 0;
    int count = 0;
    int groupBytes = 3;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (isBlank(c)) {
        continue;
      }
      int digit = c == '=' ? 0 : BASE64.indexOf(c);
      if (digit < 0) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "invalid symbol \"%c\" found while decoding base64 sequence", text.codePointAt(at));
      }
      if (c == '=' && groupBytes == 3) {
        if (count < 2) {
          throw SqlState.INVALID_PARAMETER_VALUE.error(
              "unexpected \"=\" while decoding base64 sequence");
        }
        groupBytes = count - 1;
      }
      group = group << 6 | digit;
      if (++count == 4) {
        for (int i = 0; i < groupBytes; i++) {
          bytes.write(group >> (16 - 8 * i));
        }
        count = 0;
      }
    }
    if (count != 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("invalid base64 end sequence");
    }
    return bytes.toByteArray();
  }
}
