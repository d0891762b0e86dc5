package org.patois.syntax;

import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Where a node comes from: a stretch of statement text in some notation.
 *
 * @param pos the place at which errors about the node are reported
 */
public record Span(String source, int start, int end, SqlParserPos pos, Notation notation) {
  /** How a profile's SQL is read and written. */
  public interface Notation {
    Printer printer();

    SqlNode statement(String sql);

    SqlNode expression(String sql);
  }

  public String text() {
    return source.substring(start, end);
  }

  /** A place for a node that no text spells out, or that may have changed since it was read. */
  public Span withoutText(SqlParserPos place) {
    return new Span("", 0, 0, place, notation);
  }

  public Span at(SqlParserPos place) {
    return new Span(source, start, end, place, notation);
  }
}
