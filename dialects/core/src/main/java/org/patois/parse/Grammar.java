package org.patois.parse;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.change.MutationParser;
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
import org.patois.syntax.TypeName;

/** The parsers of one script. They are mutually recursive, and meet here. */
public final class Grammar {
  public final Profile profile;
  public final ParseOptions options;
  public final Syntax syntax;
  public final Tokens tokens;
  private @Nullable QueryParser queries;

  public Grammar(String source, Profile profile, ParseOptions options) {
    this.profile = profile;
    this.options = options;
    this.syntax = Syntax.of(profile);
    this.tokens = new Tokens(source, profile, options);
  }

  public OperatorParser operators() {
    return syntax.operators(this);
  }

  public OperandParser operands() {
    return syntax.operands(this);
  }

  public CallParser calls() {
    return syntax.calls(this);
  }

  public TypeParser types() {
    return syntax.types(this);
  }

  /** A script has one such parser, so that a query can tell its statement about a clause. */
  public QueryParser queries() {
    if (queries == null) {
      queries = syntax.queries(this);
    }
    return queries;
  }

  public FromParser from() {
    return syntax.from(this);
  }

  public MutationParser mutations() {
    return syntax.mutations(this);
  }

  public DefinitionParser definitions() {
    return syntax.definitions(this);
  }

  public TableParser tables() {
    return syntax.tables(this);
  }

  public KeyParser keys() {
    return syntax.keys(this);
  }

  public SqlNode expression() {
    return operators().parse(0);
  }

  public SqlNode operand() {
    return operands().operand();
  }

  public List<SqlNode> expressions() {
    return tokens.list(this::expression);
  }

  /** The expression after a keyword, if that is next. */
  public @Nullable SqlNode optional(String keyword) {
    return tokens.accept(keyword) ? expression() : null;
  }

  public TypeName type() {
    return types().type();
  }

  public SqlNode query() {
    return queries().query(false);
  }

  public SqlNode statement() {
    return syntax.commands(this).statement();
  }

  public List<SqlNode> script() {
    List<SqlNode> statements = new ArrayList<>();
    while (!tokens.at(Token.Kind.END)) {
      if (!tokens.accept(";")) {
        statements.add(statement());
        if (!tokens.at(Token.Kind.END)) {
          tokens.expect(";");
        }
      }
    }
    return statements;
  }
}
