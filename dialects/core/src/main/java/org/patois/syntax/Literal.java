package org.patois.syntax;

import java.math.BigDecimal;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Litmus;
import org.apache.calcite.util.NlsString;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SqlLiteral} that keeps its exact text, from which the dialect takes its type and value.
 * Numbers and strings are of the classes that Calcite has for them.
 */
public interface Literal extends Node {
  /** The kinds of literal. Each comment says what its content is. */
  enum Kind {
    /** Digits as written, without underscores; a sign may lead. */
    NUMBER,
    STRING,
    /** Text that starts with b (binary) or x (hexadecimal). */
    BITS,
    /** One character for each byte. */
    BYTES,
    /** "true" or "false". */
    BOOLEAN,
    /** Nothing. */
    NULL
  }

  Kind kind();

  String content();

  static SqlLiteral of(Kind kind, String content, Span span) {
    BigDecimal number = kind == Kind.NUMBER ? Numeral.decimal(content) : null;
    return number != null
        ? new Numeral(number, content, span)
        : kind == Kind.STRING ? new Text(content, span) : new Other(kind, content, span);
  }

  /** Whether a node is a literal of a kind. */
  static boolean is(@Nullable SqlNode node, Kind kind) {
    return node instanceof Literal literal && literal.kind() == kind;
  }

  @Override
  default void write(Printer out) {
    out.print(out.literal(kind(), content()));
  }

  private static boolean equal(Literal literal, @Nullable SqlNode other, Litmus litmus) {
    return Parts.verdict(
        other instanceof Literal that
            && literal.kind() == that.kind()
            && literal.content().equals(that.content()),
        (SqlNode) literal,
        other,
        litmus);
  }

  /** A decimal number. */
  final class Numeral extends SqlNumericLiteral implements Literal {
    /** Converting digits takes quadratic time, so a longer number stays text. */
    private static final int MAX_LENGTH = 1_000;

    private final String content;
    private final Span span;

    private Numeral(BigDecimal value, String content, Span span) {
      super(
          value,
          value.precision(),
          value.scale(),
          content.indexOf('e') < 0 && content.indexOf('E') < 0,
          span.pos());
      this.content = content;
      this.span = span;
    }

    private static @Nullable BigDecimal decimal(String digits) {
      try {
        return digits.length() > MAX_LENGTH ? null : new BigDecimal(digits);
      } catch (NumberFormatException e) {
        return null;
      }
    }

    @Override
    public Kind kind() {
      return Kind.NUMBER;
    }

    @Override
    public String content() {
      return content;
    }

    @Override
    public Span span() {
      return span;
    }

    @Override
    public Numeral clone(SqlParserPos place) {
      return new Numeral(getValueAs(BigDecimal.class), content, span.at(place));
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      Printer.unparse(this, writer, leftPrec, rightPrec);
    }

    @Override
    public boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
      return equal(this, other, litmus);
    }
  }

  /** A string. */
  final class Text extends SqlCharStringLiteral implements Literal {
    private final Span span;

    private Text(String content, Span span) {
      super(new NlsString(content, null, null), span.pos());
      this.span = span;
    }

    @Override
    public Kind kind() {
      return Kind.STRING;
    }

    @Override
    public String content() {
      return getValueAs(String.class);
    }

    @Override
    public Span span() {
      return span;
    }

    @Override
    public Text clone(SqlParserPos place) {
      return new Text(content(), span.at(place));
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      Printer.unparse(this, writer, leftPrec, rightPrec);
    }

    @Override
    public boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
      return equal(this, other, litmus);
    }
  }

  /** NULL, a truth value, or a literal for which Calcite has only the type UNKNOWN. */
  final class Other extends SqlLiteral implements Literal {
    private final Kind kind;
    private final String content;
    private final Span span;

    private Other(Kind kind, String content, Span span) {
      super(
          kind == Kind.NULL
              ? null
              : kind == Kind.BOOLEAN ? (Object) content.equals("true") : content,
          kind == Kind.NULL
              ? SqlTypeName.NULL
              : kind == Kind.BOOLEAN ? SqlTypeName.BOOLEAN : SqlTypeName.UNKNOWN,
          span.pos());
      this.kind = kind;
      this.content = content;
      this.span = span;
    }

    @Override
    public Kind kind() {
      return kind;
    }

    @Override
    public String content() {
      return content;
    }

    @Override
    public Span span() {
      return span;
    }

    @Override
    public Other clone(SqlParserPos place) {
      return new Other(kind, content, span.at(place));
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      Printer.unparse(this, writer, leftPrec, rightPrec);
    }

    @Override
    public boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
      return equal(this, other, litmus);
    }
  }
}
