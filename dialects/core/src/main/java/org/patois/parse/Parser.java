package org.patois.parse;

/** The productions of one subject, over the tokens of one script. */
public abstract class Parser {
  protected final Grammar grammar;
  protected final Tokens tokens;

  protected Parser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }
}
