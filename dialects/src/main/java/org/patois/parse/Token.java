package org.patois.parse;

import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * A token of a statement.
 *
 * @param value its meaning: a name with its case folded, a string without quotes and escapes
 * @param key a word in lower case or a symbol; empty for what cannot be a keyword or punctuation
 */
record Token(Kind kind, String value, String key, int start, int end, int line, int column) {
  /** The kinds of token. */
  enum Kind {
    WORD,
    /** A name in double quotes. */
    QUOTED,
    /** A name in brackets or back quotes. */
    BRACKETED,
    STRING,
    /** {@code N'text'}, a string of type bpchar. */
    NATIONAL,
    BITS,
    BYTES,
    NUMBER,
    PARAMETER,
    OPERATOR,
    PUNCTUATION,
    END
  }

  boolean is(String keyword) {
    return key.equals(keyword);
  }

  SqlParserPos pos() {
    return new SqlParserPos(line, column);
  }
}
