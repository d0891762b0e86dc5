package org.patois.parse;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;

/**
 * The tests that SQLite's parser replaces by their result. What it drops is never resolved, and a
 * number that it leaves is a position in ORDER BY.
 */
final class SqliteFolding {
  private SqliteFolding() {}

  /** The constant that a phrase becomes, or else the phrase. */
  static SqlNode fold(SqlNode node) {
    if (!(node instanceof Phrase phrase)) {
      return node;
    }
    boolean negated = phrase.form() == Form.NOT && phrase.get(0) instanceof Phrase;
    Phrase test = negated ? (Phrase) phrase.get(0) : phrase;
    return switch (test.form()) {
      case IN_LIST ->
          test.operandCount() == 1 && !hasCall(test)
              ? new Phrase(Form.BOOLEAN, Boolean.toString(negated), List.of(), phrase.span())
              : phrase;
      case IS_NULL, IS_NOT_NULL ->
          isNeverNull(test.get(0)) ? number(test.form() == Form.IS_NOT_NULL, phrase) : phrase;
      case IS ->
          Form.of(test.get(1)) == Form.NULL && isNeverNull(test.get(0))
              ? number(negated, phrase)
              : phrase;
      case AND -> conjunction(phrase);
      default -> phrase;
    };
  }

  private static Phrase number(boolean truth, Phrase written) {
    return new Phrase(Form.NUMBER, truth ? "1" : "0", List.of(), written.span());
  }

  /** The operands are joined from the left, so a call keeps itself and all that follows it. */
  private static SqlNode conjunction(Phrase and) {
    List<SqlNode> operands = and.getOperandList();
    int call = Iterables.indexOf(operands, SqliteFolding::hasCall);
    int end = call < 0 ? operands.size() : call;
    if (end < 2 || operands.subList(0, end).stream().noneMatch(SqliteFolding::isFalse)) {
      return and;
    }
    List<SqlNode> kept = new ArrayList<>(and.from(end));
    kept.add(0, number(false, and));
    return call < 0 ? kept.get(0) : new Phrase(Form.AND, "", kept, and.span());
  }

  private static boolean isFalse(SqlNode node) {
    return node instanceof Phrase phrase
        && (phrase.form() == Form.NUMBER || phrase.form() == Form.BOOLEAN)
        && phrase.word().matches("false|(0[xX])?0+");
  }

  private static boolean isNeverNull(SqlNode node) {
    return node instanceof Phrase phrase
        && switch (phrase.form()) {
          case NUMBER, STRING, BYTES -> true;
          case OPERATOR ->
              phrase.operandCount() == 1
                  && phrase.word().matches("[-+]")
                  && isNeverNull(phrase.get(0));
          default -> false;
        };
  }

  /** A call may be an aggregate, which changes its query. Those in sub-queries do not count. */
  private static boolean hasCall(SqlNode node) {
    return node instanceof Phrase phrase
        && switch (phrase.form()) {
          case FUNCTION -> true;
          case SUBQUERY, EXISTS -> false;
          case IN_QUERY -> hasCall(phrase.get(0));
          default -> phrase.getOperandList().stream().anyMatch(SqliteFolding::hasCall);
        };
  }
}
