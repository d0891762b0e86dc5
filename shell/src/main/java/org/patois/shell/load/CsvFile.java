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

  /**
   * Whether {@code ""} is the empty string. Where every field has quotes, it is a missing value.
   */
  private boolean emptyStrings;

  private CsvFile(Path file, InputOptions options) {
    this.file = file;
    this.options = options;
    this.layout = CsvLayout.of(TextFiles.readData(file, options), options);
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
    CsvLayout.Row first = Iterators.find(layout.rows(), row -> row.width() > 0, null);
    if (first == null) {
      throw new InputException("%s is empty", file);
    }
    List<String> header =
        options.noHeader() ? Collections.nCopies(first.cells().size(), "") : checkedHeader(first);
    List<ColumnGuess> columns =
        header.stream().map(name -> new ColumnGuess(file + "", name, options)).toList();
    CsvRows rows = new CsvRows(layout, options, first);
    survey(rows, first, columns, progress);
    List<Integer> kept =
        IntStream.range(0, header.size())
            .filter(i -> !header.get(i).isEmpty() || !columns.get(i).isEmpty())
            .boxed()
            .toList();
    List<ColumnType> types =
        ColumnGuess.decide(Lists.transform(kept, columns::get), layout.delimiter() == ';');
    for (int i = 0; i < kept.size(); i++) {
      notes.addAll(columns.get(kept.get(i)).notes(types.get(i)));
    }
    CsvRows.Choice chosen = rows.choose(types.stream().allMatch(ColumnType.TEXT::equals));
    notes.addAll(chosen.notes());
    return new Sheet(
        Lists.transform(kept, header::get),
        Lists.transform(types, ColumnType::sql),
        chosen.size(),
        Iterables.transform(chosen.rows(), row -> values(row, kept, types)),
        notes);
  }

  /** Checks each row's length, and shows its cells to their columns. */
  private void survey(
      CsvRows rows, CsvLayout.Row first, List<ColumnGuess> columns, Runnable progress) {
    boolean quotesFreely = layout.quotesFreely(first);
    emptyStrings = !quotesFreely;
    long count = 0;
    int widest = 0;
    CsvLayout.Row last = first;
    for (CsvLayout.Row row : rows.records()) {
      if (rows.count(row) != CsvRows.Kind.FILLED) {
        continue;
      }
      checkLength(row, first);
      for (int i = 0; i < Math.min(row.cells().size(), columns.size()); i++) {
        String cell = row.cells().get(i);
        if (row.quotedEmpty().get(i) && !quotesFreely) {
          columns.get(i).addEmptyString(row.line());
        } else {
          columns.get(i).add(cell, row.line());
        }
        emptyStrings |= cell.isEmpty() && !row.quotedEmpty().get(i);
      }
      count++;
      widest = Math.max(widest, row.width());
      last = row;
      progress.run();
    }
    if (last.cells().stream().anyMatch(cell -> cell.matches("(?i)(grand )?(totals?|sum):?"))
        && count > 1) {
      notes.add("line " + last.line() + " looks like a total, and is loaded as a row");
    }
    if (widest > 1
        && CsvLayout.mayBeTitle(first, widest)
        && options.skip() == null
        && !options.noHeader()) {
      notes.add(
          "line "
              + first.line()
              + " is taken for the header; if it is a title, use --skip "
              + first.line());
    }
  }

  private void checkLength(CsvLayout.Row row, CsvLayout.Row first) {
    if (row.width() > first.cells().size() || row.cells().size() < first.width()) {
      throw new InputException(
          "%s:%d: %d field(s), but the header on line %d has %d. %s",
          file,
          row.line(),
          row.cells().size(),
          first.line(),
          first.width(),
          first.cells().size() == 1
              ? "If that line is a title, use --skip "
                  + first.line()
                  + ". If the file has one column, name a --delimiter that it does not hold, such as '\\t'"
              : "See --delimiter and --skip, or remove the line");
    }
  }

  private static String clean(String name) {
    return CharMatcher.whitespace().trimAndCollapseFrom(name.replace("\u200B", ""), ' ');
  }

  private List<String> checkedHeader(CsvLayout.Row first) {
    if (layout.start() > 0 && options.skip() == null) {
      notes.add("the header is on line " + first.line());
    }
    if (first.cells().stream().anyMatch(CsvLayout::isData) && options.skip() == null) {
      throw new InputException(
          "%s:%d: this looks like data, not a header. Use --no-header if it is, or --skip %d if it is the header",
          file, first.line(), first.line() - 1);
    }
    return first.cells().stream().map(CsvFile::clean).toList();
  }

  private List<@Nullable String> values(
      CsvLayout.Row row, List<Integer> kept, List<ColumnType> types) {
    List<@Nullable String> values = new ArrayList<>();
    for (int column : kept) {
      String cell = column < row.cells().size() ? row.cells().get(column) : "";
      boolean missing = cell.isEmpty() && !(emptyStrings && row.quotedEmpty().get(column));
      values.add(missing ? null : types.get(values.size()).value(cell));
    }
    return values;
  }
}
