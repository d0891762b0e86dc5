package org.patois.parse;

import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.change.MutationParser;
import org.patois.parse.definition.CommandParser;
import org.patois.parse.definition.DefinitionParser;
import org.patois.parse.definition.KeyParser;
import org.patois.parse.definition.TableParser;
import org.patois.parse.expression.CallParser;
import org.patois.parse.expression.OperandParser;
import org.patois.parse.expression.OperatorParser;
import org.patois.parse.expression.TypeParser;
import org.patois.parse.query.FromParser;
import org.patois.parse.query.QueryParser;
import org.patois.profile.Profile;
import org.patois.syntax.Printer;

/**
 * An engine's grammar. Each method gives the parser of one subject, which extends the shared parser
 * of that subject with the engine's own productions.
 */
public abstract class Syntax {
  /** The part of a family that gives its syntax. */
  public interface Provider {
    Syntax syntax();
  }

  /** The parser of an operand that starts with a keyword and an opening parenthesis. */
  public interface Form {
    /** Parses what follows those two, with the closing parenthesis. */
    SqlNode parse(Grammar grammar, Token keyword);
  }

  public static Syntax of(Profile profile) {
    return ((Provider) profile.family()).syntax();
  }

  /** The special form that a keyword in lower case starts; null where it is a function's name. */
  public @Nullable Form form(String keyword) {
    return keyword.equals("cast") ? OperandParser::cast : null;
  }

  /** Whether a string may stand where a name is expected. */
  protected boolean takesStringsAsNames() {
    return false;
  }

  /** Whether a name after AS or a dot may be any keyword, even a reserved one. */
  protected boolean takesKeywordsAsLabels() {
    return false;
  }

  protected abstract Lexer lexer(String text, Profile profile, ParseOptions options);

  protected abstract OperatorParser operators(Grammar grammar);

  protected abstract OperandParser operands(Grammar grammar);

  protected abstract CallParser calls(Grammar grammar);

  protected abstract TypeParser types(Grammar grammar);

  protected abstract QueryParser queries(Grammar grammar);

  protected abstract FromParser from(Grammar grammar);

  protected abstract MutationParser mutations(Grammar grammar);

  protected abstract DefinitionParser definitions(Grammar grammar);

  protected abstract TableParser tables(Grammar grammar);

  protected abstract KeyParser keys(Grammar grammar);

  protected abstract CommandParser commands(Grammar grammar);

  protected abstract Printer printer(Profile profile);
}
