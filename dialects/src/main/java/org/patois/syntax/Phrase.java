package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;

/** A piece of dialect syntax, as an immutable Calcite call. It unparses as it was written. */
public class Phrase extends SqlCall {
  private final Form form;
  private final String word;
  private final List<SqlNode> operands;
  private final Span span;
  private final int depth;

  public Phrase(Form form, String word, List<? extends SqlNode> operands, Span span) {
    super(span.pos());
    this.form = form;
    this.word = word;
    this.operands = List.copyOf(operands);
    this.span = span;
    int deepest = 0;
    for (SqlNode operand : operands) {
      deepest = Math.max(deepest, operand instanceof Phrase phrase ? phrase.depth : 0);
    }
    this.depth = deepest + 1;
    Limits.checkNesting(depth);
  }

  public final Form form() {
    return form;
  }

  /** The name, symbol or literal text that the {@link Form} describes. */
  public final String word() {
    return word;
  }

  public final Span span() {
    return span;
  }

  public final SqlNode get(int index) {
    return operands.get(index);
  }

  /** The operands from an index on. */
  public final List<SqlNode> from(int index) {
    return operands.subList(index, operands.size());
  }

  @Override
  public final SqlOperator getOperator() {
    return form.operator();
  }

  @Override
  public final List<SqlNode> getOperandList() {
    return operands;
  }

  @Override
  public final SqlNode clone(SqlParserPos pos) {
    return this;
  }

  @Override
  public final void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    writer.literal(span.text());
  }

  @Override
  public final boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
    boolean same =
        other instanceof Phrase that && form == that.form && span.text().equals(that.span.text());
    return same ? litmus.succeed() : litmus.fail("{} != {}", this, other);
  }
}
