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

  public static String read(Path file, InputOptions options) {
    try {
      return decode(file.toString(), Files.readAllBytes(file), options);
    } catch (IOException e) {
      throw new InputException(
          "cannot read %s: %s",
          file, e instanceof NoSuchFileException ? "no such file" : e.getMessage());
    }
  }

  /** The text, with line feeds for its line ends. */
  public static String decode(String name, byte[] bytes, InputOptions options) {
    ByteBuffer input = ByteBuffer.wrap(bytes);
    Charset charset = charset(name, bytes, options);
    try {
      String text = charset.newDecoder().decode(input).toString();
      // Joined files have a mark at each seam, and DOS ended a file with Ctrl-Z.
      text = CharMatcher.is('\032').trimTrailingFrom(text.replace("\n\uFEFF", "\n"));
      text = CharMatcher.is('\uFEFF').trimLeadingFrom(text);
      return text.indexOf('\n') < 0
          ? text.replace('\r', '\n')
          : text.replace("\r\r\n", "\n").replace("\r\n", "\n");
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
    } else if (options.encoding != null) {
      return options.encoding;
    }
    // Text has no NUL, so where they fall tells UTF-16 and its byte order.
    int[] zeros = new int[2];
    for (int i = 0; i < Math.min(SAMPLE, bytes.length); i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    return 20 * Math.max(zeros[0], zeros[1]) <= Math.min(SAMPLE, bytes.length)
        ? StandardCharsets.UTF_8
        : zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }
}
