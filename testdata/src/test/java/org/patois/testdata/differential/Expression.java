package org.patois.testdata.differential;

import java.util.List;
import java.util.stream.Stream;

/**
 * Generated SQL.
 *
 * @param kind the function or form at its root
 * @param type the type that the generator aimed at
 */
record Expression(String kind, String type, String sql, List<Expression> operands) {
  static Expression leaf(String type, String sql) {
    return new Expression("leaf", type, sql, List.of());
  }

  /** A form whose template has a {@code %s} for each operand. */
  static Expression of(String type, String template, Expression... operands) {
    Object[] texts = List.of(operands).stream().map(Expression::sql).toArray();
    return new Expression(template, type, template.formatted(texts), List.of(operands));
  }

  Expression followedBy(String clause) {
    return new Expression(kind, type, sql + clause, operands);
  }

  /** The expressions within this one, at any depth. */
  Stream<Expression> parts() {
    return operands.stream().flatMap(operand -> Stream.concat(Stream.of(operand), operand.parts()));
  }
}
