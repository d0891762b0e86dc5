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
 */
public record Term(Op op, Kind kind, DataType type, List<Term> operands, @Nullable Object detail) {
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

  /** Whether another system might raise an error for it. */
  public boolean mayFail() {
    return parts().anyMatch(part -> part.op == Op.CALL);
  }
}
