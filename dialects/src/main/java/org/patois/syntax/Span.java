package org.patois.syntax;

import org.apache.calcite.sql.parser.SqlParserPos;

/** A stretch of statement text, and the place at which errors about it are reported. */
public record Span(String source, int start, int end, SqlParserPos pos) {
  public String text() {
    return source.substring(start, end);
  }
}
