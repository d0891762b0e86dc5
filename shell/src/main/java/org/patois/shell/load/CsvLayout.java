package org.patois.shell.load;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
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
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;

/**
 * Where a CSV file's table lies.
 *
 * @param start the offset of its first line
 * @param firstLine that line's number
 * @param padded whether spaces around a field are layout, as in {@code a, b}, and not part of it
 */
record CsvLayout(String text, char delimiter, int start, long firstLine, boolean padded) {
  private static final int SAMPLE = 60;
  private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");
  private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?[\r\n]");

  /**
   * A record, and the line on which it ends.
   *
   * @param quotedEmpty the cells that are written {@code ""}
   */
  record Row(long line, List<String> cells, BitSet quotedEmpty) {
    static Row of(long line, CSVRecord record) {
      List<String> cells = new ArrayList<>(record.size());
      BitSet quotedEmpty = new BitSet(0);
      for (String cell : record) {
        quotedEmpty.set(cells.size(), "".equals(cell));
        cells.add(Strings.nullToEmpty(cell));
      }
      return new Row(line, cells, quotedEmpty);
    }

    /** The number of cells up to the last that has more than spaces. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isBlank()) {
        width--;
      }
      return width;
    }
  }

  static CsvLayout of(String text, InputOptions options) {
    Matcher declared = DECLARED.matcher(text);
    boolean says = declared.lookingAt();
    String given =
        options.delimiter() != null
            ? options.delimiter().replace("\\t", "\t")
            : says ? declared.group(1) : null;
    if (given != null && given.length() != 1) {
      throw new InputException("the delimiter must be one character");
    }
    int skipped = options.skip() != null ? options.skip() : says ? 1 : 0;
    CsvLayout best = null;
    for (char delimiter : (given != null ? given : ",;\t|").toCharArray()) {
      CsvLayout layout = new CsvLayout(text, delimiter, 0, 1, true).below(skipped);
      best = best == null || layout.regularity() > best.regularity() ? layout : best;
    }
    requireNonNull(best);
    CsvLayout table = options.skip() != null || options.noHeader() ? best : best.belowTitle();
    return (given == null && table.splitsByChance() ? table.with(',', true) : table)
        .paddedAsFirstRow();
  }

  private CsvLayout with(char otherDelimiter, boolean trims) {
    return new CsvLayout(text, otherDelimiter, start, firstLine, trims);
  }

  private CsvLayout below(long lines) {
    Matcher end = LINE_END.matcher(text);
    int offset = start;
    for (long i = 0; i < lines && offset < text.length(); i++) {
      offset = end.find(offset) ? end.end() : text.length();
    }
    return new CsvLayout(text, delimiter, offset, firstLine + lines, padded);
  }

  /** The first rows that hold something, as far as they can be read with this delimiter. */
  private List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    try {
      Iterators.addAll(
          rows, Iterators.limit(Iterators.filter(rows(), row -> row.width() > 0), SAMPLE));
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

  /** Whether this is one column, some of whose values hold the delimiter. */
  private boolean splitsByChance() {
    List<Row> rows = sample();
    return !rows.isEmpty()
        && rows.get(0).cells.size() == 1
        && 2 * (regularity() >> Integer.SIZE) <= rows.size() - 1;
  }

  private CsvLayout paddedAsFirstRow() {
    CsvLayout exact = with(delimiter, false);
    List<Row> trimmed = sample();
    List<Row> written = exact.sample();
    return written.isEmpty() || trimmed.isEmpty() || !written.get(0).equals(trimmed.get(0))
        ? this
        : exact;
  }

  /** Whether the first field has quotes that it does not need, as some programs give all text. */
  boolean quotesFreely(Row first) {
    CharMatcher needsQuotes = CharMatcher.anyOf(delimiter + "\"\r\n");
    return text.startsWith("\"", start) && needsQuotes.matchesNoneOf(first.cells.get(0));
  }

  /**
   * A title fills no more than about half of the table's width, or starts with "# ". So may a
   * header, and lines are skipped only if the row below them shows that it is the header.
   */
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
    int titles = 0;
    while (regular && titles < rows.size() && mayBeTitle(rows.get(titles), width)) {
      titles++;
    }
    if (titles == 0 || titles == rows.size()) {
      return this;
    }
    Row header = rows.get(titles);
    List<Row> data = rows.subList(titles + 1, rows.size());
    boolean setApart =
        below(rows.get(titles - 1).line - firstLine + 1).rows().next().width() == 0
            && (data.isEmpty() || data.get(0).line == header.line + 1);
    return setApart || labelsValues(header, data)
        ? below(rows.get(titles - 1).line - firstLine + 1)
        : this;
  }

  static boolean mayBeTitle(Row row, int tableWidth) {
    return 2 * row.width() <= Math.min(tableWidth + 1, 2 * tableWidth - 1)
        || row.cells.size() < tableWidth
        || row.cells.get(0).startsWith("# ");
  }

  /** Whether a row has no value but years, and in some column a label above nothing but values. */
  private static boolean labelsValues(Row header, List<Row> data) {
    return header.cells.stream().noneMatch(CsvLayout::isData)
        && IntStream.range(0, header.width())
            .anyMatch(
                column -> {
                  String label = header.cells.get(column);
                  List<String> cells =
                      data.stream()
                          .filter(row -> column < row.cells.size())
                          .map(row -> row.cells.get(column))
                          .filter(cell -> !ColumnType.isMissing(cell) && !cell.equals(label))
                          .toList();
                  return !ColumnType.isMissing(label)
                      && cells.stream().anyMatch(CsvLayout::isData)
                      && cells.stream().allMatch(ColumnGuess::isValue);
                });
  }

  /** Years are the only numbers that commonly head a column. */
  static boolean isData(String cell) {
    return !cell.isEmpty() && ColumnGuess.isValue(cell) && !cell.matches("(19|20)\\d\\d");
  }

  /** Every record, also the empty ones. */
  Iterator<Row> rows() {
    try {
      Reader reader = new StringReader(text);
      CharStreams.skipFully(reader, start);
      CSVParser parser =
          CSVFormat.RFC4180
              .builder()
              .setDelimiter(delimiter)
              .setIgnoreSurroundingSpaces(padded)
              // Together these make an empty field null unless it is quoted.
              .setNullString("")
              .setQuoteMode(QuoteMode.ALL_NON_NULL)
              .get()
              .parse(reader);
      return Iterators.transform(
          parser.iterator(),
          record -> Row.of(firstLine - 1 + parser.getCurrentLineNumber(), record));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
