package org.patois.shell.load;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways to spell one kind of value, of which those remain that can read every cell. */
final class Readings<E extends Enum<E>> {
  final Set<E> possible;
  final BiFunction<String, E, @Nullable String> reader;

  /** The first cell that they read differently, with its place. */
  private @Nullable String dispute;

  /** The most spaces in a value. */
  private int spaces;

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

  /** The way that the column's own cells show, or any if all read them alike. */
  Optional<E> evident() {
    return possible.size() == 1 || dispute == null
        ? possible.stream().findFirst()
        : Optional.empty();
  }

  /** The ways that are the only one for some column. */
  static <E extends Enum<E>> Set<E> shown(Stream<Readings<E>> columns) {
    return columns
        .filter(column -> column.possible.size() == 1)
        .flatMap(column -> column.possible.stream())
        .collect(Collectors.toSet());
  }

  InputException ambiguous(String remedy) {
    return new InputException(
        "%s can be read in two ways. Use %s, or --text for the column", dispute, remedy);
  }

  int spaces() {
    return spaces;
  }
}
