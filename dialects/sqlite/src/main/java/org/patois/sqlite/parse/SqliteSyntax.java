package org.patois.sqlite.parse;

import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Lexer;
import org.patois.parse.ParseOptions;
import org.patois.parse.Syntax;
import org.patois.parse.Token;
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

/** SQLite's grammar, as "SQL As Understood By SQLite" describes it. */
public class SqliteSyntax extends Syntax {

  @Override
  public @Nullable Form form(String keyword) {
    return keyword.equals("raise") ? SqliteSyntax::raise : super.form(keyword);
  }

  private static SqlNode raise(Grammar grammar, Token keyword) {
    throw keyword.locate(
        SqlState.GENERIC_ERROR.error("RAISE() may only be used within a trigger-program"));
  }

  @Override
  protected boolean takesStringsAsNames() {
    return true;
  }

  @Override
  protected Lexer lexer(String text, Profile profile, ParseOptions options) {
    return new SqliteLexer(text, profile);
  }

  @Override
  protected OperatorParser operators(Grammar grammar) {
    return new SqliteExpressionParsers.Operators(grammar);
  }

  @Override
  protected OperandParser operands(Grammar grammar) {
    return new SqliteExpressionParsers.Operands(grammar);
  }

  @Override
  protected CallParser calls(Grammar grammar) {
    return new CallParser(grammar) {

      @Override
      protected boolean atNoArguments(boolean quantified) {
        return tokens.atAny(")", "order");
      }
    };
  }

  @Override
  protected TypeParser types(Grammar grammar) {
    return new SqliteExpressionParsers.Types(grammar.tokens);
  }

  @Override
  protected QueryParser queries(Grammar grammar) {
    return new SqliteQueryParser(grammar);
  }

  @Override
  protected FromParser from(Grammar grammar) {
    return new SqliteFromParser(grammar);
  }

  @Override
  protected MutationParser mutations(Grammar grammar) {
    return new SqliteStatementParsers.Mutations(grammar);
  }

  @Override
  protected DefinitionParser definitions(Grammar grammar) {
    return new SqliteStatementParsers.Definitions(grammar);
  }

  @Override
  protected TableParser tables(Grammar grammar) {
    return new SqliteTableParser(grammar);
  }

  @Override
  protected KeyParser keys(Grammar grammar) {
    return new SqliteTableParser.Keys(grammar);
  }

  @Override
  protected CommandParser commands(Grammar grammar) {
    return new SqliteStatementParsers.Commands(grammar);
  }

  @Override
  protected Printer printer(Profile profile) {
    return new SqlitePrinter(profile);
  }
}
