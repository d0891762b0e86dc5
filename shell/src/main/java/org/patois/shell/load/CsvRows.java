package org.patois.shell.load;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;

/** Decides which records of a CSV file are rows, and says which it leaves out. */
final class CsvRows {
  /** What a record below the header is. */
  enum Kind {
    FILLED,

    /** Delimiters alone or, in a file of one column, an empty line: perhaps a row of NULLs. */
    EMPTY,

    /** An empty line between rows of several columns. */
    GAP,

    /** Pages and joined files repeat their header. */
    HEADER
  }

  private final CsvLayout layout;
  private final InputOptions options;
  private final CsvLayout.Row first;
  private final boolean quotesFreely;
  private long filled;
  private long lastFilled;
  private long empty;
  private long firstEmpty;
  private long emptyAtEnd;
  private long repeats;
  private long firstRepeat;
  private boolean gaps;

  CsvRows(CsvLayout layout, InputOptions options, CsvLayout.Row first) {
    this.layout = layout;
    this.options = options;
    this.first = first;
    this.quotesFreely = layout.quotesFreely(first);
  }

  /** The records below the header. */
  Iterable<CsvLayout.Row> records() {
    return Iterables.filter(layout::rows, row -> options.noHeader() || row.line() > first.line());
  }

  private Kind kind(CsvLayout.Row row) {
    if (row.cells().size() == 1 && first.cells().size() > 1 && row.width() == 0) {
      return Kind.GAP;
    } else if (row.cells().stream().allMatch(String::isEmpty)
        && (quotesFreely || row.quotedEmpty().isEmpty())) {
      return Kind.EMPTY;
    }
    return !options.noHeader() && row.cells().equals(first.cells()) && first.width() > 1
        ? Kind.HEADER
        : Kind.FILLED;
  }

  /** Takes each record in turn, before any is chosen. */
  Kind count(CsvLayout.Row row) {
    Kind kind = kind(row);
    switch (kind) {
      case FILLED -> {
        filled++;
        lastFilled = row.line();
        emptyAtEnd = 0;
      }
      case EMPTY -> {
        firstEmpty = empty++ == 0 ? row.line() : firstEmpty;
        emptyAtEnd++;
      }
      case HEADER -> firstRepeat = repeats++ == 0 ? row.line() : firstRepeat;
      case GAP -> gaps = true;
    }
    return kind;
  }

  /** The chosen rows, their number, and notes on the doubtful ones. */
  record Choice(Iterable<CsvLayout.Row> rows, long size, List<String> notes) {}

  /**
   * An empty row is data in a file as plain as the shell's own output. Spreadsheets pad their end
   * with several. A repeated header is sure only where it could not be a row of the columns' types.
   */
  Choice choose(boolean allText) {
    boolean plain = layout.delimiter() == ',' && layout.start() == 0 && !gaps;
    boolean keepsInner = options.keepEmptyRows() || plain;
    boolean keepsLast = options.keepEmptyRows() || (plain && (emptyAtEnd < 2 || filled == 0));
    long kept = (keepsInner ? empty - emptyAtEnd : 0) + (keepsLast ? emptyAtEnd : 0);
    List<String> notes = new ArrayList<>();
    if (kept > 0 && !options.keepEmptyRows()) {
      notes.add(kept + " empty row(s) loaded as NULLs, the first on line " + firstEmpty);
    }
    if (kept < empty) {
      notes.add((empty - kept) + " empty row(s) skipped; --keep-empty-rows loads them as NULLs");
    }
    if (repeats > 0) {
      notes.add(
          String.format(
              "%d line(s) repeat the header and are %s, the first on line %d",
              repeats, allText ? "loaded as rows" : "skipped", firstRepeat));
    }
    return new Choice(
        Iterables.filter(
            records(),
            row ->
                switch (kind(row)) {
                  case FILLED -> true;
                  case EMPTY -> row.line() < lastFilled ? keepsInner : keepsLast;
                  case HEADER -> allText;
                  case GAP -> false;
                }),
        filled + kept + (allText ? repeats : 0),
        notes);
  }
}
