package org.patois.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/** CASE, with or without a subject. Where no ELSE is written, it has one of NULL. */
public final class Case extends SqlCase implements Node {
  private final Span span;
  private final int depth;

  public Case(
      @Nullable SqlNode subject,
      SqlNodeList whens,
      SqlNodeList thens,
      SqlNode otherwise,
      Span span) {
    super(span.pos(), subject, whens, thens, otherwise);
    this.span = span;
    this.depth = Parts.depthAbove(getOperandList().toArray());
  }

  /** Each WHEN and its THEN by turns, and then the ELSE. */
  public List<SqlNode> branches() {
    List<SqlNode> branches = new ArrayList<>();
    for (int i = 0; i < getWhenOperands().size(); i++) {
      branches.add(getWhenOperands().get(i));
      branches.add(getThenOperands().get(i));
    }
    branches.add(requireNonNull(getElseOperand()));
    return branches;
  }

  List<SqlNode> expressions() {
    return Stream.concat(Stream.ofNullable(getValueOperand()), branches().stream()).toList();
  }

  @Override
  public Span span() {
    return span;
  }

  int depth() {
    return depth;
  }

  @Override
  public SqlOperator getOperator() {
    return Parts.operator(
        "CASE",
        SqlKind.CASE,
        span,
        (parts, place) ->
            new Case(parts[0], (SqlNodeList) parts[1], (SqlNodeList) parts[2], parts[3], place));
  }

  @Override
  public void write(Printer out) {
    out.print("CASE", out.clause(" ", getValueOperand()));
    for (int i = 0; i < getWhenOperands().size(); i++) {
      out.print(" WHEN ", getWhenOperands().get(i), " THEN ", getThenOperands().get(i));
    }
    out.print(" ELSE ", getElseOperand(), " END");
  }

  @Override
  public void validate(SqlValidator validator, SqlValidatorScope scope) {
    throw StockValidation.notRewritten();
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    Printer.unparse(this, writer, leftPrec, rightPrec);
  }
}
