package org.patois.parse;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Profile;
import org.patois.syntax.Command;
import org.patois.syntax.Form;
import org.patois.syntax.Mutation;
import org.patois.syntax.TypeName;

/** The parts of the grammar over one script. They are mutually recursive, and meet here. */
final class Grammar {
  final Profile profile;
  final ParseOptions options;
  final Tokens tokens;
  final boolean sqlite;
  final boolean cockroach;

  /** Takes the INTO clause while a statement that may have one is read. */
  @Nullable SelectInto into;

  Grammar(String source, Profile profile, ParseOptions options) {
    this.profile = profile;
    this.options = options;
    this.tokens = new Tokens(source, profile, options);
    this.sqlite = profile.family().key().equals("sqlite");
    this.cockroach = profile.family().key().equals("cockroachdb");
  }

  SqlNode expression() {
    return new OperatorParser(this, false).parse(0);
  }

  /** An expression without the keyword operators that could start what follows it. */
  SqlNode restrictedExpression() {
    return new OperatorParser(this, true).parse(0);
  }

  List<SqlNode> expressions() {
    return tokens.list(this::expression);
  }

  @Nullable SqlNode optional(String keyword) {
    return tokens.accept(keyword) ? expression() : null;
  }

  TypeName type() {
    return new TypeParser(this).type();
  }

  QueryParser queries() {
    return new QueryParser(this);
  }

  SqlNode query() {
    return queries().query(false);
  }

  SqlNode statement() {
    Token first = tokens.peek();
    SqlNode statement = new CommandParser(this).statement();
    if (!atFinalLockingClause()) {
      return statement;
    } else if (statement instanceof Command || statement instanceof Mutation) {
      throw tokens.unsupported("a locking clause in this statement");
    }
    acceptLockingClause();
    return tokens.phrase(Form.LOCKING, "", first, statement);
  }

  private boolean acceptLockingClause() {
    return !sqlite
        && (tokens.accept("for", "update")
            || tokens.accept("for", "share")
            || tokens.accept("for", "no", "key", "update")
            || tokens.accept("for", "key", "share"));
  }

  boolean atFinalLockingClause() {
    int mark = tokens.mark();
    boolean found = acceptLockingClause() && (tokens.at(";") || tokens.at(Token.Kind.END));
    tokens.reset(mark);
    return found;
  }

  List<SqlNode> script() {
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
