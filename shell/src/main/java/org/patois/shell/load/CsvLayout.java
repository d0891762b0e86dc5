package org.patois.shell.load;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.io.CharStreams;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * Where a CSV file's table lies.
 *
 * @param start the offset of its first line
 * @param firstLine that line's number
 */
record CsvLayout(String text, char delimiter, int start, long firstLine) {
  private static final int SAMPLE = 60;
  private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?\n");

  /** A record that is not blank, and the line on which it ends. */
  record Row(long line, List<String> cells) {
    /** The number of cells up to the last that has something. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }
  }

  static CsvLayout of(String text, InputOptions options) {
    Matcher declared = DECLARED.matcher(text);
    boolean says = declared.lookingAt();
    String given =
        options.delimiter != null
            ? options.delimiter.replace("\\t", "\t")
            : says ? declared.group(1) : null;
    if (given != null && given.length() != 1) {
      throw new InputException("the delimiter must be one character");
    }
    int skipped = options.skip != null ? options.skip : says ? 1 : 0;
    CsvLayout best = null;
    for (char delimiter : (given != null ? given : ",;\t|").toCharArray()) {
      CsvLayout layout = new CsvLayout(text, delimiter, 0, 1).below(skipped);
      best = best == null || layout.regularity() > best.regularity() ? layout : best;
    }
    requireNonNull(best);
    return options.skip != null || options.noHeader ? best : best.belowTitle();
  }

  private CsvLayout below(long lines) {
    int offset = start;
    for (long i = 0; i < lines; i++) {
      int end = text.indexOf('\n', offset);
      offset = end < 0 ? text.length() : end + 1;
    }
    return new CsvLayout(text, delimiter, offset, firstLine + lines);
  }

  /** The first rows, as far as they can be read with this delimiter. */
  private List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    try {
      Iterators.addAll(rows, Iterators.limit(rows(), SAMPLE));
    } catch (UncheckedIOException e) {
      return rows;
    }
    return rows;
  }

  /** How many rows share a number of fields above one, and then that number. */
  private long regularity() {
    Multiset<Integer> sizes =
        HashMultiset.create(Lists.transform(sample(), row -> row.cells.size()));
    return sizes.elementSet().stream()
        .filter(size -> size > 1)
        .mapToLong(size -> ((long) sizes.count(size) << Integer.SIZE) + size)
        .max()
        .orElse(0);
  }

  /** A title fills no more than about half of the table's width. */
  private CsvLayout belowTitle() {
    List<Row> rows = sample();
    long sizes = regularity();
    boolean regular = (sizes >> Integer.SIZE) * 2 > rows.size() || (sizes >> Integer.SIZE) > 2;
    int width =
        rows.stream()
            .filter(row -> row.cells.size() == (int) sizes)
            .mapToInt(Row::width)
            .max()
            .orElse(0);
    long last = firstLine - 1;
    for (Row row : rows) {
      if (!regular
          || (2 * row.width() > Math.min(width + 1, 2 * width - 1)
              && row.cells.size() >= width
              && !row.cells.get(0).startsWith("# "))) {
        break;
      }
      last = row.line;
    }
    return below(last - firstLine + 1);
  }

  Iterator<Row> rows() {
    try {
      Reader reader = new StringReader(text);
      CharStreams.skipFully(reader, start);
      CSVParser parser =
          CSVFormat.RFC4180
              .builder()
              .setDelimiter(delimiter)
              .setIgnoreSurroundingSpaces(true)
              .get()
              .parse(reader);
      return Iterators.filter(
          Iterators.transform(
              parser.iterator(),
              record -> new Row(firstLine - 1 + parser.getCurrentLineNumber(), record.toList())),
          row -> row.width() > 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
