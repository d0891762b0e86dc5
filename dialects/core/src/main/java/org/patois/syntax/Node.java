package org.patois.syntax;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.calcite.sql.SqlNode;

/**
 * A {@link SqlNode} of a dialect. Each extends the class that Calcite has for its job, or else
 * {@link Phrase}, and unparses in its engine's spelling whatever {@code SqlDialect} is asked for.
 */
public interface Node {
  Span span();

  /** Writes the node, with no parentheses around it. */
  void write(Printer out);

  /** The text as it was written, if that is known; else as it would be. */
  default String text() {
    return span().source().isEmpty() ? Printer.sql(this) : span().text();
  }

  /** The expressions that one is made of, without sub-queries and the clauses of a call. */
  static List<SqlNode> subexpressions(SqlNode node) {
    if (node instanceof FunctionCall call) {
      return call.arguments();
    } else if (node instanceof Case choice) {
      return choice.expressions();
    } else if (node instanceof Condition.InQuery in) {
      return List.of(in.value());
    } else if (node instanceof Condition.InList in) {
      return Lists.asList(in.value(), in.items().toArray(SqlNode[]::new));
    } else if (node instanceof Selection.Field || node instanceof FunctionCall.NamedArgument) {
      return ((Phrase) node).getOperandList().subList(0, 1);
    }
    return node instanceof Phrase phrase && !(node instanceof SubQuery)
        ? phrase.getOperandList()
        : List.of();
  }
}
