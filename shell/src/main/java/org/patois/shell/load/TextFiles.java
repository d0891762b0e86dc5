package org.patois.shell.load;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.ByteOrderMark;

/** Decodes files. It follows what a file says of itself, and guesses no code page. */
public final class TextFiles {
  /** UTF-32LE comes before UTF-16LE, whose mark starts its own. */
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  private static final int SAMPLE = 400;

  private TextFiles() {}

  /** A script, with line feeds for its line ends. */
  public static String read(Path file, InputOptions options) {
    return decode(file.toString(), bytes(file), options);
  }

  /** As {@link #read}, for a script that is in no file. */
  public static String decode(String name, byte[] bytes, InputOptions options) {
    String text = characters(name, bytes, options);
    return text.indexOf('\n') < 0 ? text.replace('\r', '\n') : text.replace("\r\n", "\n");
  }

  /** A file of values, whose line ends stay as they are, since a value may hold one. */
  static String readData(Path file, InputOptions options) {
    String text = characters(file.toString(), bytes(file), options);
    int nul = text.indexOf(0);
    if (nul >= 0 && options.encoding() == null) {
      throw new InputException(
          "%s:%d: there is a NUL character. Remove it, or name the file's encoding, as in --encoding utf-16le",
          file, CharMatcher.is('\n').countIn(text.substring(0, nul)) + 1);
    }
    return text;
  }

  private static byte[] bytes(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new InputException(
          "cannot read %s: %s",
          file, e instanceof NoSuchFileException ? "no such file" : e.getMessage());
    }
  }

  private static String characters(String name, byte[] bytes, InputOptions options) {
    ByteBuffer input = ByteBuffer.wrap(bytes);
    Charset charset = charset(name, bytes, options);
    try {
      String text = charset.newDecoder().decode(input).toString();
      // Joined files have a mark at each seam, and DOS ended a file with Ctrl-Z.
      text = CharMatcher.is('\032').trimTrailingFrom(text.replace("\n\uFEFF", "\n"));
      text = CharMatcher.is('\uFEFF').trimLeadingFrom(text);
      // A file that was converted to CRLF twice shows it on its first line.
      return text.startsWith("\r\r\n", text.indexOf('\n') - 2)
          ? text.replace("\r\r\n", "\r\n")
          : text;
    } catch (CharacterCodingException e) {
      int at = Math.min(input.position(), bytes.length - 1);
      throw new InputException(
          "%s:%d: the byte 0x%02X is not valid %s. Name the file's encoding, as in --encoding windows-1252",
          name,
          CharMatcher.is('\n').countIn(new String(bytes, 0, at, charset)) + 1,
          bytes[at],
          charset.name());
    }
  }

  private static boolean startsWith(byte[] bytes, byte[] prefix) {
    return Arrays.equals(bytes, 0, Math.min(bytes.length, prefix.length), prefix, 0, prefix.length);
  }

  private static Charset charset(String name, byte[] bytes, InputOptions options) {
    for (ByteOrderMark mark : MARKS) {
      if (startsWith(bytes, mark.getBytes())) {
        return Charset.forName(mark.getCharsetName());
      }
    }
    if (startsWith(bytes, new byte[] {'P', 'K', 3, 4})
        || startsWith(bytes, new byte[] {0x1f, (byte) 0x8b})) {
      throw new InputException(
          "%s is compressed, or a workbook. Unpack it, or save it as text", name);
    } else if (options.encoding() != null) {
      return options.encoding();
    }
    return Stream.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
        .filter(wide -> bytes.length % 2 == 0 && looksWide(bytes, wide))
        .findFirst()
        .orElse(StandardCharsets.UTF_8);
  }

  /**
   * In UTF-16 an ASCII character has a zero byte. Text in other scripts has few of those, and is
   * told from stray NULs by its delimiters and line ends.
   */
  private static boolean looksWide(byte[] bytes, Charset wide) {
    String sample = new String(bytes, 0, Math.min(SAMPLE, bytes.length), wide);
    int ascii = CharMatcher.ascii().countIn(sample);
    return ascii > 1
        && sample.indexOf(0) < 0
        && (2 * ascii > sample.length()
            || (10 * ascii > sample.length() && CharMatcher.anyOf("\r\n,;\t").countIn(sample) > 1));
  }
}
