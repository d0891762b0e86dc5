package org.patois.parse;

import org.apache.calcite.sql.parser.SqlParserPos;
import org.patois.error.SqlError;

/**
 * A token of a statement.
 *
 * @param value its meaning: a name with its case folded, a string without quotes and escapes
 * @param key a word in lower case or a symbol; empty for what cannot be a keyword or punctuation
 */
public record Token(Kind kind, String value, String key, int start, int end, int line, int column) {
  /** The kinds of token. */
  public enum Kind {
    WORD,
    /** A name in double quotes. */
    QUOTED,
    /** A name in brackets or back quotes. */
    BRACKETED,
    STRING,
    /** {@code N'text'}, a string of the national character type. */
    NATIONAL,
    BITS,
    BYTES,
    NUMBER,
    PARAMETER,
    OPERATOR,
    PUNCTUATION,
    END
  }

  public boolean is(String keyword) {
    return key.equals(keyword);
  }

  /** Gives an error this token's place, unless it has one. */
  public SqlError locate(SqlError error) {
    return error.at(line, column);
  }

  public SqlParserPos pos() {
    return new SqlParserPos(line, column);
  }
}
