package org.patois.parse;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.syntax.TypeName;

/** The parts of the grammar over one script. They are mutually recursive, and meet here. */
final class Grammar {
  final Profile profile;
  final ParseOptions options;
  final Tokens tokens;
  final boolean sqlite;
  final boolean cockroach;

  Grammar(String source, Profile profile, ParseOptions options) {
    this.profile = profile;
    this.options = options;
    this.tokens = new Tokens(source, profile, options);
    this.sqlite = profile.family() == Family.SQLITE;
    this.cockroach = profile.family() == Family.COCKROACHDB;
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
    return new CommandParser(this).statement();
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
