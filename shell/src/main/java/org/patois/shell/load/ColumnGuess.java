package org.patois.shell.load;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Narrows down a column's type, cell by cell. */
final class ColumnGuess {
  private static final int SAMPLE = 1000;

  private final String file;
  private final String name;
  private final Readings<InputOptions.DecimalMark> numbers;
  private final Readings<InputOptions.DateOrder> moments;
  private final boolean keptAsText;
  private boolean empty = true;
  private boolean anyValue;
  private boolean anyComma;
  private boolean truths = true;
  private boolean shortYears = true;
  private String first = "";

  /**
   * Among the first cells, how many more look like values than like text; and the first that is no
   * value.
   */
  private int valueLead;

  private int sampled;
  private @Nullable String oddOne;

  /** The ways to spell one kind of value, of which those remain that can read every cell. */
  private static final class Readings<E extends Enum<E>> {
    final Set<E> possible;
    final BiFunction<String, E, @Nullable String> reader;

    /** The first cell that they read differently, with its place. */
    @Nullable String dispute;

    /** The most spaces in a value. */
    int spaces;

    /** The ways under which some value is no 64-bit integer. */
    final Set<E> notWhole = new HashSet<>();

    Readings(Class<E> ways, @Nullable E given, BiFunction<String, E, @Nullable String> reader) {
      this.possible = given == null ? EnumSet.allOf(ways) : EnumSet.of(given);
      this.reader = reader;
    }

    void add(String cell, Supplier<String> place) {
      String other = null;
      for (Iterator<E> ways = possible.iterator(); ways.hasNext(); ) {
        E way = ways.next();
        String value = reader.apply(cell, way);
        if (value == null) {
          ways.remove();
          continue;
        } else if (Longs.tryParse(value) == null) {
          notWhole.add(way);
        }
        dispute = dispute == null && other != null && !other.equals(value) ? place.get() : dispute;
        spaces = Math.max(spaces, CharMatcher.is(' ').countIn(value));
        other = value;
      }
    }

    /**
     * The way for this column; where its own cells leave that open, the one that other columns
     * show.
     */
    E choose(Stream<Readings<E>> all, @Nullable E usual, String remedy) {
      if (possible.size() == 1 || dispute == null) {
        return possible.iterator().next();
      }
      Set<E> shown =
          all.filter(column -> column.possible.size() == 1)
              .flatMap(column -> column.possible.stream())
              .collect(Collectors.toSet());
      if (shown.size() != 1 && usual == null) {
        throw new InputException(
            "%s can be read in two ways. Use %s, or --text for the column", dispute, remedy);
      }
      return shown.size() == 1 ? shown.iterator().next() : requireNonNull(usual);
    }
  }

  ColumnGuess(String file, String name, InputOptions options) {
    this.file = file;
    this.name = name;
    this.numbers =
        new Readings<>(InputOptions.DecimalMark.class, options.decimal, Spellings::number);
    this.moments =
        new Readings<>(InputOptions.DateOrder.class, options.dateOrder, Spellings::moment);
    this.keptAsText = options.textColumns.stream().anyMatch(name::equalsIgnoreCase);
  }

  static boolean isValue(String cell) {
    return Spellings.number(cell, InputOptions.DecimalMark.POINT) != null
        || Spellings.number(cell, InputOptions.DecimalMark.COMMA) != null
        || Spellings.moment(cell, InputOptions.DateOrder.DMY) != null;
  }

  boolean isEmpty() {
    return empty;
  }

  void add(String written, long line) {
    String cell = ColumnType.trim(written);
    empty &= cell.isEmpty();
    if (ColumnType.isMissing(cell)) {
      return;
    }
    Supplier<String> place =
        () -> String.format("%s:%d: %s in column \"%s\"", file, line, cell, name);
    first = anyValue ? first : place.get();
    anyValue = true;
    anyComma |= cell.indexOf(',') >= 0;
    truths = truths && Spellings.truth(cell) != null;
    shortYears = shortYears && Spellings.hasShortYear(cell);
    numbers.add(cell, place);
    moments.add(cell, place);
    if (sampled++ < SAMPLE) {
      valueLead += isValue(cell) || Spellings.hasUnit(cell) ? 1 : -1;
    }
    oddOne =
        oddOne == null && numbers.possible.isEmpty() && moments.possible.isEmpty()
            ? place.get()
            : oddOne;
  }

  /** Why a column that is mostly numbers or dates is text. */
  Optional<String> surprise() {
    return valueLead > 0 && !keptAsText
        ? Optional.ofNullable(oddOne)
            .map(cell -> cell + " is no plain number or date, so the column is text")
        : Optional.empty();
  }

  /** Takes whether the file comes from where a point may separate thousands. */
  static List<ColumnType> decide(List<ColumnGuess> columns, boolean continental) {
    return columns.stream().map(column -> column.type(columns, continental)).toList();
  }

  private ColumnType type(List<ColumnGuess> columns, boolean continental) {
    if (keptAsText || !anyValue) {
      return ColumnType.TEXT;
    } else if (truths) {
      return new ColumnType("boolean", Spellings::truth);
    } else if (shortYears) {
      throw new InputException(
          "%s has a year of two digits. Save it with four, or use --text for the column", first);
    }
    List<ColumnGuess> filled = columns.stream().filter(column -> column.anyValue).toList();
    if (!numbers.possible.isEmpty()) {
      // Outside such files, 1.234 is what it is in SQL.
      boolean pointed = !continental && !anyComma;
      InputOptions.DecimalMark mark =
          numbers.choose(
              filled.stream().map(column -> column.numbers),
              pointed ? InputOptions.DecimalMark.POINT : null,
              "--decimal point or --decimal comma");
      return new ColumnType(
          numbers.notWhole.contains(mark) ? "numeric" : "bigint",
          cell -> Spellings.number(cell, mark));
    } else if (!moments.possible.isEmpty()) {
      InputOptions.DateOrder order =
          moments.choose(
              filled.stream().map(column -> column.moments),
              null,
              "--date-order dmy or --date-order mdy");
      return new ColumnType(
          List.of("date", "timestamp", "timestamptz").get(moments.spaces),
          cell ->
              requireNonNull(Spellings.moment(cell, order)).replace(" +", "+").replace(" -", "-"));
    }
    return ColumnType.TEXT;
  }
}
