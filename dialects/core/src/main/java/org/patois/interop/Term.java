package org.patois.interop;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;

/**
 * An expression in terms that another system may share.
 *
 * @param type the dialect's type of the result
 * @param detail what the operator's comment names
 * @param size the number of terms that its SQL spells out, a shared one each time it is used
 * @param mayFail whether another system might raise an error for it
 */
public record Term(
    Op op,
    Kind kind,
    DataType type,
    List<Term> operands,
    @Nullable Object detail,
    int size,
    boolean mayFail) {
  private static final int CHARACTERS_PER_TERM = 40;

  Term(Op op, Kind kind, DataType type, List<Term> operands, @Nullable Object detail) {
    this(
        op,
        kind,
        type,
        operands,
        detail,
        1 + operands.stream().mapToInt(Term::size).sum(),
        op == Op.CALL || operands.stream().anyMatch(Term::mayFail));
  }

  /** What a term does. */
  public enum Op {
    /** The column at an index. */
    COLUMN,
    /** A constant, as the class of its kind. */
    VALUE,
    /** A {@link Comparison} of two values of one kind. */
    COMPARE,
    IN,
    AND,
    OR,
    NOT,
    IS_NULL,
    IS_TRUE,
    CASE,
    COALESCE,
    /** A cast that changes no value. */
    WIDEN,
    /** A {@link Like}. */
    LIKE,
    /** The built-in function, operator or cast of a name, which only its own engine shares. */
    CALL,
    /** The built-in aggregate of a name. */
    AGGREGATE
  }

  /** A pattern in which a backslash escapes. */
  public record Like(String pattern, boolean ignoresAsciiCase) {}

  public static Term column(int index, Kind kind, DataType type) {
    return new Term(Op.COLUMN, kind, type, List.of(), index);
  }

  public Term operand(int index) {
    return operands.get(index);
  }

  int index() {
    return (Integer) requireNonNull(detail);
  }

  /** This term and all below it. */
  Stream<Term> parts() {
    return Stream.concat(Stream.of(this), operands.stream().flatMap(Term::parts));
  }

  Stream<Integer> columns() {
    return parts().filter(part -> part.op == Op.COLUMN).map(Term::index);
  }

  /** This column, whose long name counts as several terms. */
  Term spelledWith(int characters) {
    return new Term(op, kind, type, operands, detail, 1 + characters / CHARACTERS_PER_TERM, false);
  }
}
