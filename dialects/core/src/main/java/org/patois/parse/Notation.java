package org.patois.parse;

import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.patois.profile.Profile;
import org.patois.syntax.Printer;
import org.patois.syntax.Span;

/** Reads and writes the SQL of a profile, on behalf of the nodes that were parsed under it. */
public record Notation(Profile profile, ParseOptions options) implements Span.Notation {
  public static Notation of(Profile profile) {
    return new Notation(profile, ParseOptions.of(profile));
  }

  /** A span for a node that no text spells out. */
  public Span place(SqlParserPos pos) {
    return new Span("", 0, 0, pos, this);
  }

  @Override
  public Printer printer() {
    return Syntax.of(profile).printer(profile);
  }

  @Override
  public SqlNode statement(String sql) {
    return new DialectParser(sql, profile, options).parseSqlStmtEof();
  }

  @Override
  public SqlNode expression(String sql) {
    return new DialectParser(sql, profile, options).parseSqlExpressionEof();
  }
}
