package org.patois.catalog;

import com.google.common.math.LongMath;
import java.security.Identity;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;

/** A counter. As in PostgreSQL, a rollback does not take back the numbers that it gave. */
public final class Sequence implements SchemaObject {
  private final Identity identity;
  private final @Nullable Identity owner;
  private final Map<String, Long> options;
  private final long increment;
  private final long least;
  private final long greatest;
  private final long start;
  private final boolean cycles;
  private long next;
  private boolean started;

  /** Takes the options of CREATE SEQUENCE by keyword. The owner is a serial column's table. */
  public Sequence(Identity identity, @Nullable Identity owner, Map<String, Long> options) {
    this.identity = identity;
    this.owner = owner;
    this.options = Map.copyOf(options);
    increment = options.getOrDefault("increment", 1L);
    long limit = Long.MAX_VALUE >> (Long.SIZE - Byte.SIZE * options.getOrDefault("bytes", 8L));
    least = options.getOrDefault("minvalue", increment > 0 ? 1 : -limit - 1);
    greatest = options.getOrDefault("maxvalue", increment > 0 ? limit : -1);
    start = options.getOrDefault("start", increment > 0 ? least : greatest);
    cycles = options.containsKey("cycle");
    next = start;
    if (increment == 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("INCREMENT must not be zero");
    } else if (options.getOrDefault("cache", 1L) < 1) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("CACHE must be greater than zero");
    } else if (greatest > limit || least < -limit - 1) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "MINVALUE or MAXVALUE is out of range for the sequence's type");
    } else if (least >= greatest || start < least || start > greatest) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "START value (%d) must lie between MINVALUE (%d) and a greater MAXVALUE (%d)",
          start, least, greatest);
    }
  }

  public Map<String, Long> options() {
    return options;
  }

  public synchronized long nextValue() {
    if (started) {
      long room =
          increment > 0
              ? LongMath.saturatedSubtract(greatest, next)
              : LongMath.saturatedSubtract(next, least);
      if (room >= Math.abs(increment)) {
        next += increment;
      } else if (cycles) {
        next = increment > 0 ? least : greatest;
      } else {
        throw SqlState.SEQUENCE_LIMIT_EXCEEDED.error(
            "nextval: reached %s value of sequence \"%s\" (%d)",
            increment > 0 ? "maximum" : "minimum", name(), increment > 0 ? greatest : least);
      }
    }
    started = true;
    return next;
  }

  /** Sets the counter; the value counts as given out if {@code used}. */
  public synchronized void set(long value, boolean used) {
    if (value < least || value > greatest) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error(
          "setval: value %d is out of bounds for sequence \"%s\" (%d..%d)",
          value, name(), least, greatest);
    }
    next = value;
    started = used;
  }

  /**
   * Starts again, from a value or else from the first. Returns what undoes that, for a rollback.
   */
  public synchronized Runnable restart(@Nullable Long from) {
    long oldNext = next;
    boolean oldStarted = started;
    if (from != null && (from < least || from > greatest)) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "RESTART value (%d) must lie between MINVALUE (%d) and MAXVALUE (%d)",
          from, least, greatest);
    }
    set(from == null ? start : from, false);
    return () -> set(oldNext, oldStarted);
  }

  public boolean isOwnedBy(Identity table) {
    return owner != null && owner.original() == table.original();
  }

  @Override
  public Identity identity() {
    return identity;
  }

  @Override
  public Definition.Kind kind() {
    return Definition.Kind.SEQUENCE;
  }
}
