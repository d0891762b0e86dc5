package org.patois.shell.load;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads delimited text twice: to infer its types, and then to give its rows. */
public final class CsvFile {
  private final Path file;
  private final InputOptions options;
  private final CsvLayout layout;
  private final List<String> notes = new ArrayList<>();
  private List<String> header = List.of();

  private CsvFile(Path file, InputOptions options) {
    this.file = file;
    this.options = options;
    this.layout = CsvLayout.of(TextFiles.read(file, options), options);
  }

  /** Takes what counts the rows as they are read. */
  public static Sheet read(Path file, InputOptions options, Runnable progress) {
    try {
      return new CsvFile(file, options).read(progress);
    } catch (UncheckedIOException e) {
      throw new InputException(
          "%s: its quotes do not pair: %s", file, Throwables.getRootCause(e).getMessage());
    }
  }

  private Sheet read(Runnable progress) {
    CsvLayout.Row first = Iterators.getNext(layout.rows(), null);
    if (first == null) {
      throw new InputException("%s is empty", file);
    }
    header =
        options.noHeader ? Collections.nCopies(first.cells().size(), "") : checkedHeader(first);
    List<ColumnGuess> columns =
        header.stream().map(name -> new ColumnGuess(file + "", clean(name), options)).toList();
    long size = 0;
    CsvLayout.Row last = first;
    for (CsvLayout.Row row : data()) {
      if (row.width() > header.size() || row.cells().size() < first.width()) {
        throw new InputException(
            "%s:%d: %d field(s), but the header on line %d has %d. See --delimiter and --skip, or remove the line",
            file, row.line(), row.cells().size(), first.line(), first.width());
      }
      for (int i = 0; i < row.width(); i++) {
        columns.get(i).add(row.cells().get(i), row.line());
      }
      size++;
      last = row;
      progress.run();
    }
    if (last.cells().stream().anyMatch(cell -> cell.matches("(?i)(grand )?(totals?|sum):?"))
        && size > 1) {
      notes.add("line " + last.line() + " looks like a total, and is loaded as a row");
    }
    columns.forEach(column -> column.surprise().ifPresent(notes::add));
    List<Integer> kept =
        IntStream.range(0, header.size())
            .filter(i -> !header.get(i).isEmpty() || !columns.get(i).isEmpty())
            .boxed()
            .toList();
    List<ColumnType> types =
        ColumnGuess.decide(Lists.transform(kept, columns::get), layout.delimiter() == ';');
    return new Sheet(
        Lists.transform(kept, i -> clean(header.get(i))),
        Lists.transform(types, ColumnType::sql),
        size,
        Iterables.transform(data(), row -> values(row.cells(), kept, types)),
        notes);
  }

  private static String clean(String name) {
    return CharMatcher.whitespace().trimAndCollapseFrom(name.replace("\u200B", ""), ' ');
  }

  private List<String> checkedHeader(CsvLayout.Row first) {
    if (layout.start() > 0 && options.skip == null) {
      notes.add("the header is on line " + first.line());
    }
    List<String> filled = first.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    // Years are the only numbers that commonly head a column.
    if (filled.stream()
            .anyMatch(cell -> ColumnGuess.isValue(cell) && !cell.matches("(19|20)\\d\\d"))
        && options.skip == null) {
      throw new InputException(
          "%s:%d: this looks like data, not a header. Use --no-header if it is, or --skip %d if it is the header",
          file, first.line(), first.line() - 1);
    }
    return first.cells();
  }

  /** Pages and joined files repeat their header. */
  private Iterable<CsvLayout.Row> data() {
    return Iterables.filter(
        Iterables.skip(layout::rows, options.noHeader ? 0 : 1),
        row -> header.size() == 1 || !row.cells().equals(header));
  }

  private static List<@Nullable String> values(
      List<String> cells, List<Integer> kept, List<ColumnType> types) {
    List<@Nullable String> values = new ArrayList<>();
    for (int column : kept) {
      values.add(column < cells.size() ? types.get(values.size()).value(cells.get(column)) : null);
    }
    return values;
  }
}
