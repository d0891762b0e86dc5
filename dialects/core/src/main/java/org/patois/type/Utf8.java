package org.patois.type;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import org.patois.session.Limits;

/**
 * Text whose bytes need not be valid UTF-8. A stray byte is held in a String as the lone surrogate
 * U+DC00 plus that byte, so that it survives a round trip.
 */
public final class Utf8 {
  private static final int STRAY = 0xDC00;

  private Utf8() {}

  public static String decode(byte[] bytes) {
    String lossy = new String(bytes, StandardCharsets.UTF_8);
    if (lossy.indexOf(0xFFFD) < 0) {
      return lossy;
    }
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (STRAY + (in.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  public static byte[] encode(String text) {
    if (!hasSurrogate(text)) {
      return text.getBytes(StandardCharsets.UTF_8);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int c : text.codePoints().toArray()) {
      if (isStray(c)) {
        out.write(c - STRAY);
      } else {
        out.writeBytes(bytesOf(c));
      }
    }
    return out.toByteArray();
  }

  /** The text of a code point, which may be a surrogate or beyond Unicode. */
  public static String character(int code) {
    boolean valid = code < 0xD800 || (code > 0xDFFF && code <= Character.MAX_CODE_POINT);
    return valid ? Character.toString(code) : decode(bytesOf(code));
  }

  private static byte[] bytesOf(int code) {
    int length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    byte[] bytes = new byte[length];
    int rest = code;
    for (int i = length - 1; i > 0; i--) {
      bytes[i] = (byte) (0x80 | (rest & 0x3F));
      rest >>= 6;
    }
    bytes[0] = (byte) (length == 1 ? rest : (0xF00 >> length) | (rest & 0x1F >> (length - 2)));
    return bytes;
  }

  /** With stray bytes as replacement characters, for a client. */
  public static String printable(String text) {
    return hasSurrogate(text) ? new String(encode(text), StandardCharsets.UTF_8) : text;
  }

  /** Stray bytes on both sides of the seam may make a character. */
  public static String concat(String a, String b) {
    Limits.checkValueSize((long) a.length() + b.length());
    return !b.isEmpty() && isStray(b.charAt(0)) ? decode(encode(a.concat(b))) : a.concat(b);
  }

  /** Whether some character is not one {@code char}. */
  public static boolean hasSurrogate(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isStray(int c) {
    return c >= STRAY + 0x80 && c <= STRAY + 0xFF;
  }

  private static boolean isContinuation(int c) {
    return c >= STRAY + 0x80 && c < STRAY + 0xC0;
  }

  /** The index after the character at an index. A lead byte takes all continuations after it. */
  public static int next(String text, int index) {
    int c = text.codePointAt(index);
    int end = index + Character.charCount(c);
    if (c >= 0x80 && !isContinuation(c)) {
      while (end < text.length() && isContinuation(text.charAt(end))) {
        end++;
      }
    }
    return end;
  }

  /** The character at an index, as a lenient reader sees it. */
  public static int read(String text, int index) {
    int c = text.codePointAt(index);
    int end = next(text, index);
    if (!isStray(c) && end == index + Character.charCount(c)) {
      return c == 0xFFFE || c == 0xFFFF ? 0xFFFD : c;
    }
    byte[] bytes = encode(text.substring(index, end));
    int lead = bytes[0] & 0xFF;
    if (lead < 0xC0) {
      return lead;
    }
    int code = lead & (0x7F >> Integer.numberOfLeadingZeros(~lead << 24));
    for (int i = 1; i < bytes.length; i++) {
      code = (code << 6) + (bytes[i] & 0x3F);
    }
    return code < 0x80 || (code & ~0x7FF) == 0xD800 || (code & ~1) == 0xFFFE ? 0xFFFD : code;
  }

  public static int length(String text) {
    if (!hasSurrogate(text)) {
      return text.length();
    }
    int count = 0;
    for (int i = 0; i < text.length(); i = next(text, i)) {
      count++;
    }
    return count;
  }

  /** The index some characters further on, or the end. */
  public static int skip(String text, int from, long count) {
    int index = from;
    for (long left = count; left > 0 && index < text.length(); left--) {
      index = text.charAt(index) < 0x80 ? index + 1 : next(text, index);
    }
    return index;
  }

  /** What a function that reads a C string sees. */
  public static String beforeNul(String text) {
    int end = text.indexOf('\0');
    return end < 0 ? text : text.substring(0, end);
  }
}
