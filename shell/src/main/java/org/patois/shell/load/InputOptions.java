package org.patois.shell.load;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a user can say about files whose form is ambiguous. */
public final class InputOptions {
  /** The character before a number's fraction. */
  enum DecimalMark {
    POINT,
    COMMA
  }

  /** The order of a date's numbers. */
  enum DateOrder {
    DMY,
    MDY
  }

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of files that are not Unicode, such as windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Between a CSV file's fields; \\t for a tab.")
  private @Nullable String delimiter;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "The number of lines above a CSV file's header.")
  private @Nullable Integer skip;

  @Option(
      names = "--no-header",
      description = "CSV files start with data; columns are column1, column2 and so on.")
  private boolean noHeader;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The mark before a number's fraction.")
  private @Nullable DecimalMark decimal;

  @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "How to read 01/02/2024.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--century",
      paramLabel = "YEAR",
      description = "The first year that two digits can mean: 2000, or 1950 for 1950 to 2049.")
  private @Nullable Integer century;

  @Option(
      names = "--keep-empty-rows",
      description = "Loads every empty row of a CSV file, as a row of NULLs.")
  private boolean keepEmptyRows;

  @Option(
      names = "--text",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to keep as text.")
  private List<String> textColumns = new ArrayList<>();

  @Nullable Integer century() {
    return century;
  }

  @Nullable DateOrder dateOrder() {
    return dateOrder;
  }

  @Nullable DecimalMark decimal() {
    return decimal;
  }

  @Nullable String delimiter() {
    return delimiter;
  }

  @Nullable Charset encoding() {
    return encoding;
  }

  boolean keepEmptyRows() {
    return keepEmptyRows;
  }

  boolean noHeader() {
    return noHeader;
  }

  @Nullable Integer skip() {
    return skip;
  }

  List<String> textColumns() {
    return textColumns;
  }
}
