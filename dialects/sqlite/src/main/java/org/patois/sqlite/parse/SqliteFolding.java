package org.patois.sqlite.parse;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.patois.syntax.Condition;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.syntax.Logical;
import org.patois.syntax.Node;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.Span;

/**
 * The tests that SQLite's parser replaces by their result. What it drops is never resolved, and a
 * number that it leaves is a position in ORDER BY.
 */
final class SqliteFolding {
  private SqliteFolding() {}

  /** The constant that an operation becomes, or else the operation. */
  static SqlNode fold(SqlNode node) {
    boolean negated = node.getKind() == SqlKind.NOT;
    SqlNode test = negated ? ((Logical) node).operands().get(0) : node;
    Span span = ((Node) node).span();
    if (test instanceof Condition.InList in && in.items().isEmpty() && !hasCall(in)) {
      return Literal.of(Literal.Kind.BOOLEAN, Boolean.toString(negated), span);
    } else if (test instanceof Condition.IsNull isNull && isNeverNull(isNull.value())) {
      return number(isNull.isNegated(), span);
    } else if (test instanceof Is is
        && Literal.is(is.other(), Literal.Kind.NULL)
        && isNeverNull(is.value())) {
      return number(negated, span);
    }
    return node.getKind() == SqlKind.AND ? conjunction((Logical) node) : node;
  }

  private static SqlNode number(boolean truth, Span written) {
    return Literal.of(Literal.Kind.NUMBER, truth ? "1" : "0", written);
  }

  /** The operands are joined from the left, so a call keeps itself and all that follows it. */
  private static SqlNode conjunction(Logical and) {
    List<SqlNode> operands = and.operands();
    int call = Iterables.indexOf(operands, SqliteFolding::hasCall);
    int end = call < 0 ? operands.size() : call;
    if (end < 2 || operands.subList(0, end).stream().noneMatch(SqliteFolding::isFalse)) {
      return and;
    }
    List<SqlNode> kept = new ArrayList<>(operands.subList(end, operands.size()));
    kept.add(0, number(false, and.span()));
    return call < 0 ? kept.get(0) : new Logical(SqlKind.AND, kept, and.span());
  }

  private static boolean isFalse(SqlNode node) {
    return (Literal.is(node, Literal.Kind.NUMBER) || Literal.is(node, Literal.Kind.BOOLEAN))
        && ((Literal) node).content().matches("false|(0[xX])?0+");
  }

  private static boolean isNeverNull(SqlNode node) {
    if (node instanceof OperatorCall sign) {
      return sign.isPrefix() && sign.symbol().matches("[-+]") && isNeverNull(sign.left());
    }
    return node instanceof Literal literal
        && literal.kind() != Literal.Kind.NULL
        && literal.kind() != Literal.Kind.BOOLEAN;
  }

  /** A call may be an aggregate, which changes its query. Those in sub-queries do not count. */
  private static boolean hasCall(SqlNode node) {
    return node instanceof FunctionCall
        || Node.subexpressions(node).stream().anyMatch(SqliteFolding::hasCall);
  }
}
