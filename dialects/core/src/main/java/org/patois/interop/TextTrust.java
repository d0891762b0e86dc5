package org.patois.interop;

import com.google.common.base.CharMatcher;
import org.patois.plan.Comparison;

/** How much is known of the way in which another system compares text. */
public enum TextTrust {
  /** It compares as Calcite's own code does. */
  EXACT,
  /** Only identical texts are equal there, but its order and its LIKE may be its own. */
  EXACT_EQUALITY,
  /** It may ignore case, accents or padding, but a text equals itself under any collation. */
  EQUALITY,
  /** No comparison of text is safe. */
  NONE;

  /** Others may lack a character, or take a backslash for an escape that ends the literal. */
  private static final CharMatcher PLAIN =
      CharMatcher.inRange(' ', '~').and(CharMatcher.isNot('\\'));

  /** Whether that system finds a condition true wherever we do. */
  boolean keepsRows(Term condition) {
    return this == EXACT || agrees(condition, true);
  }

  /** Whether that system gives a condition our outcome for every row. */
  boolean decidesAlike(Term condition) {
    return this == EXACT
        || condition
            .parts()
            .filter(TextTrust::comparesText)
            .allMatch(
                part ->
                    this == EXACT_EQUALITY
                        && (meansEqual(part, true) || meansEqual(part, false))
                        && part.operands().stream().allMatch(TextTrust::isPlain));
  }

  private static boolean isPlain(Term operand) {
    return !(operand.detail() instanceof String text) || PLAIN.matchesAllOf(text);
  }

  /** Whether that system gives this outcome for every row for which we give it. */
  private boolean agrees(Term term, boolean outcome) {
    if (term.parts().noneMatch(TextTrust::comparesText)) {
      return true;
    }
    return switch (term.op()) {
      case AND, OR -> term.operands().stream().allMatch(operand -> agrees(operand, outcome));
      case NOT -> agrees(term.operand(0), !outcome);
      case IS_TRUE -> outcome && agrees(term.operand(0), true);
      case COMPARE, IN -> this == EQUALITY && meansEqual(term, outcome) && hasPlainConstants(term);
      default -> false;
    };
  }

  private static boolean comparesText(Term term) {
    return switch (term.op()) {
      case COMPARE, IN, LIKE -> term.operand(0).kind() == Kind.TEXT;
      default -> false;
    };
  }

  private static boolean meansEqual(Term term, boolean outcome) {
    return term.op() == Term.Op.IN
            || term.detail() == Comparison.EQUAL
            || term.detail() == Comparison.SAME
        ? outcome
        : !outcome && term.detail() == Comparison.NOT_EQUAL;
  }

  /** Two columns may have collations that clash, and a blank constant may be taken for NULL. */
  private static boolean hasPlainConstants(Term term) {
    long plain =
        term.operands().stream()
            .filter(
                operand ->
                    operand.op() == Term.Op.VALUE
                        && operand.detail() instanceof String text
                        && !text.isBlank()
                        && PLAIN.matchesAllOf(text))
            .count();
    return plain == term.operands().size() - 1;
  }
}
