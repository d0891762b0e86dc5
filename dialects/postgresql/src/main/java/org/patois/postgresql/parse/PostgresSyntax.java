package org.patois.postgresql.parse;

import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Lexer;
import org.patois.parse.ParseOptions;
import org.patois.parse.Syntax;
import org.patois.parse.change.MutationParser;
import org.patois.parse.definition.CommandParser;
import org.patois.parse.definition.TableParser;
import org.patois.parse.expression.CallParser;
import org.patois.parse.query.FromParser;
import org.patois.parse.query.QueryParser;
import org.patois.profile.Profile;
import org.patois.syntax.Printer;

/**
 * PostgreSQL's grammar, as chapter 4, "SQL Syntax", and "SQL Commands" in its manual describe it.
 */
public class PostgresSyntax extends Syntax {

  @Override
  public @Nullable Form form(String keyword) {
    Form form = PostgresForms.form(keyword);
    return form == null ? super.form(keyword) : form;
  }

  @Override
  protected boolean takesKeywordsAsLabels() {
    return true;
  }

  @Override
  protected Lexer lexer(String text, Profile profile, ParseOptions options) {
    return new PostgresLexer(text, profile, options);
  }

  @Override
  protected PostgresOperatorParser operators(Grammar grammar) {
    return new PostgresOperatorParser(grammar);
  }

  @Override
  protected PostgresOperandParser operands(Grammar grammar) {
    return new PostgresOperandParser(grammar);
  }

  @Override
  protected CallParser calls(Grammar grammar) {
    return new PostgresOperandParser.Calls(grammar);
  }

  @Override
  protected PostgresTypeParser types(Grammar grammar) {
    return new PostgresTypeParser(grammar);
  }

  @Override
  protected QueryParser queries(Grammar grammar) {
    return new PostgresQueryParser(grammar);
  }

  @Override
  protected FromParser from(Grammar grammar) {
    return new PostgresFromParser(grammar);
  }

  @Override
  protected MutationParser mutations(Grammar grammar) {
    return new PostgresMutationParser(grammar);
  }

  @Override
  protected PostgresDefinitionParser definitions(Grammar grammar) {
    return new PostgresDefinitionParser(grammar);
  }

  @Override
  protected TableParser tables(Grammar grammar) {
    return new PostgresTableParser(grammar);
  }

  @Override
  protected PostgresKeyParser keys(Grammar grammar) {
    return new PostgresKeyParser(grammar);
  }

  @Override
  protected CommandParser commands(Grammar grammar) {
    return new PostgresCommandParser(grammar);
  }

  @Override
  protected Printer printer(Profile profile) {
    return new PostgresPrinter(profile);
  }
}
