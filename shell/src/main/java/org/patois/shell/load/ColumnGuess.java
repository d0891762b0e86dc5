package org.patois.shell.load;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Narrows down a column's type, cell by cell. */
final class ColumnGuess {
  private static final int SAMPLE = 1000;
  private static final CharMatcher PLAIN_NUMBER = CharMatcher.anyOf("-.0123456789");

  private final String file;
  private final String name;
  private final Readings<InputOptions.DecimalMark> numbers;
  private final Readings<InputOptions.DateOrder> moments;
  private final boolean keptAsText;
  private final boolean markGiven;
  private final @Nullable Integer century;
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

  /** The places of the first cells of some kinds, for the decision and its notes. */
  private final Map<Oddity, String> oddities = new EnumMap<>(Oddity.class);

  private boolean anyMeasure;
  private boolean addresses = true;
  private String respelled = "";

  private enum Oddity {
    CODE,
    DOTTED,
    EMPTY_STRING,
    MISSING,
    SPACED,
    RESPELLED
  }

  ColumnGuess(String file, String name, InputOptions options) {
    this.file = file;
    this.name = name;
    this.markGiven = options.decimal() != null;
    this.century = options.century();
    if (century != null && (century < 1000 || century > 9900)) {
      throw new InputException("--century takes a year of four digits, such as 2000");
    }
    this.numbers =
        new Readings<>(InputOptions.DecimalMark.class, options.decimal(), Spellings::number);
    this.moments = new Readings<>(InputOptions.DateOrder.class, options.dateOrder(), this::moment);
    this.keptAsText = options.textColumns().stream().anyMatch(name::equalsIgnoreCase);
  }

  private @Nullable String moment(String cell, InputOptions.DateOrder order) {
    return Spellings.moment(century == null ? cell : Spellings.withFullYear(cell, century), order);
  }

  static boolean isValue(String cell) {
    return Spellings.number(cell, InputOptions.DecimalMark.POINT) != null
        || Spellings.number(cell, InputOptions.DecimalMark.COMMA) != null
        || Spellings.moment(cell, InputOptions.DateOrder.DMY) != null;
  }

  boolean isEmpty() {
    return empty;
  }

  private String place(String cell, long line) {
    return String.format("%s:%d: %s in column \"%s\"", file, line, cell, name);
  }

  private void mark(Oddity oddity, boolean applies, String cell, long line) {
    if (applies) {
      oddities.computeIfAbsent(oddity, absent -> place(cell, line));
    }
  }

  /** Takes a cell that is the empty string, which only text can hold, and not a missing value. */
  void addEmptyString(long line) {
    empty = false;
    mark(Oddity.EMPTY_STRING, true, "\"\"", line);
  }

  void add(String written, long line) {
    String cell = ColumnType.trim(written);
    empty &= cell.isEmpty();
    if (cell.length() < written.length()) {
      mark(Oddity.SPACED, true, '"' + written + '"', line);
    }
    if (ColumnType.isMissing(cell)) {
      mark(Oddity.MISSING, !cell.isEmpty(), cell, line);
      return;
    }
    Supplier<String> place = () -> place(cell, line);
    first = anyValue ? first : place.get();
    anyValue = true;
    anyComma |= cell.indexOf(',') >= 0;
    truths = truths && Spellings.truth(cell) != null;
    shortYears = shortYears && Spellings.hasShortYear(cell);
    numbers.add(cell, place);
    moments.add(cell, place);
    if (!numbers.possible.isEmpty()) {
      addNumber(cell, line);
    }
    if (sampled++ < SAMPLE) {
      valueLead += isValue(cell) || Spellings.hasUnit(cell) ? 1 : -1;
    }
    oddOne =
        oddOne == null && numbers.possible.isEmpty() && moments.possible.isEmpty()
            ? place.get()
            : oddOne;
  }

  private void addNumber(String cell, long line) {
    anyMeasure = anyMeasure || Spellings.isMeasure(cell);
    addresses = addresses && Spellings.isAddress(cell);
    if (!PLAIN_NUMBER.matchesAllOf(cell) || cell.endsWith("-")) {
      mark(Oddity.CODE, Spellings.mayBeCode(cell), cell, line);
      mark(Oddity.RESPELLED, true, cell, line);
      respelled = respelled.isEmpty() ? cell : respelled;
    } else if (cell.indexOf('.') != cell.lastIndexOf('.')) {
      mark(Oddity.DOTTED, Spellings.isDotted(cell), cell, line);
    }
  }

  /** What a user may not expect of the column, now that it has a type. */
  List<String> notes(ColumnType type) {
    List<String> notes = new ArrayList<>();
    BiConsumer<Oddity, String> note =
        (oddity, remark) -> {
          if (oddities.containsKey(oddity)) {
            notes.add(oddities.get(oddity) + remark);
          }
        };
    if (keptAsText) {
      return notes;
    } else if (!type.equals(ColumnType.TEXT)) {
      note.accept(Oddity.MISSING, " is read as NULL");
      if (!numbers.possible.isEmpty() && !respelled.isEmpty()) {
        note.accept(Oddity.RESPELLED, " is read as " + type.value(respelled));
      }
      return notes;
    } else if (oddOne == null && anyValue) {
      note.accept(Oddity.EMPTY_STRING, " is the empty string, so the column is text");
      note.accept(Oddity.CODE, " may be a code, so the column is text");
      note.accept(
          Oddity.DOTTED,
          addresses
              ? " may be an address, so the column is text"
              : " may be a code, so the column is text; --decimal comma makes it numbers");
    } else if (valueLead > 0) {
      notes.add(oddOne + " is no plain number or date, so the column is text");
    }
    note.accept(Oddity.SPACED, " keeps its spaces");
    return notes;
  }

  /** Takes whether the file comes from where a point may separate thousands. */
  static List<ColumnType> decide(List<ColumnGuess> columns, boolean continental) {
    return columns.stream().map(column -> column.type(columns, continental)).toList();
  }

  /** Whether the cells could be read as numbers, but too little says that they are. */
  private boolean holdsCodes(boolean continental) {
    boolean dotted = oddities.containsKey(Oddity.DOTTED) && !anyComma;
    return (oddities.containsKey(Oddity.CODE) && !anyMeasure)
        || (dotted && (addresses || !(continental || markGiven)));
  }

  private boolean isText(boolean continental) {
    return keptAsText
        || !anyValue
        || oddities.containsKey(Oddity.EMPTY_STRING)
        || holdsCodes(continental);
  }

  private ColumnType type(List<ColumnGuess> columns, boolean continental) {
    if (isText(continental)) {
      return ColumnType.TEXT;
    } else if (truths) {
      return new ColumnType("boolean", Spellings::truth);
    } else if (shortYears && century == null) {
      throw new InputException(
          "%s has a year of two digits. Give the century, as in --century 2000, or use --text for the column",
          first);
    }
    List<ColumnGuess> others =
        columns.stream().filter(column -> !column.isText(continental)).toList();
    if (!numbers.possible.isEmpty()) {
      InputOptions.DecimalMark mark =
          numbers.evident().orElseGet(() -> markFrom(others, continental));
      return new ColumnType(
          numbers.notWhole.contains(mark) ? "numeric" : "bigint",
          cell -> Spellings.number(cell, mark));
    } else if (!moments.possible.isEmpty()) {
      InputOptions.DateOrder order = moments.evident().orElseGet(() -> orderFrom(others));
      return new ColumnType(
          List.of("date", "timestamp", "timestamptz").get(moments.spaces()),
          cell -> requireNonNull(moment(cell, order)).replace(" +", "+").replace(" -", "-"));
    }
    return ColumnType.TEXT;
  }

  /**
   * The decimal mark for 1.250 or 1,250. Other columns can make that a thousand and more only if
   * the delimiter agrees with them, since their "1,5" may be a list and their 1.5 a version.
   */
  private InputOptions.DecimalMark markFrom(List<ColumnGuess> others, boolean continental) {
    Set<InputOptions.DecimalMark> shown =
        Readings.shown(others.stream().map(other -> other.numbers));
    InputOptions.DecimalMark usual =
        continental ? InputOptions.DecimalMark.COMMA : InputOptions.DecimalMark.POINT;
    InputOptions.DecimalMark written =
        anyComma ? InputOptions.DecimalMark.COMMA : InputOptions.DecimalMark.POINT;
    if (shown.equals(Set.of(usual)) || shown.equals(Set.of(written))) {
      return shown.iterator().next();
    } else if (shown.size() != 1 && !continental && !anyComma) {
      // Here 1.234 is what it is in SQL.
      return InputOptions.DecimalMark.POINT;
    }
    throw numbers.ambiguous("--decimal point or --decimal comma");
  }

  private InputOptions.DateOrder orderFrom(List<ColumnGuess> others) {
    Set<InputOptions.DateOrder> shown = Readings.shown(others.stream().map(other -> other.moments));
    if (shown.size() != 1) {
      throw moments.ambiguous("--date-order dmy or --date-order mdy");
    }
    return shown.iterator().next();
  }
}
