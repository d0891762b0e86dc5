package org.patois.profile;

/** A yes-or-no choice in a profile. Its key is its name in lower camel case. */
public enum Switch {
  /** Unquoted names become lower case. */
  FOLD_NAMES("lexical"),
  NESTED_COMMENTS("lexical"),
  DOLLAR_QUOTES("lexical"),
  /** Any run of operator characters is an operator; otherwise only those with a precedence. */
  CUSTOM_OPERATORS("lexical"),
  /** Underscores may separate digits. */
  NUMBER_UNDERSCORES("lexical"),
  /** Numbers are only decimal, and a keyword may follow one without a space. */
  BASIC_NUMBERS("lexical"),
  /** A backslash before u, U or v is no escape, but gives that letter. */
  BASIC_ESCAPES("lexical"),
  /** A backslash escapes in plain strings too. */
  BACKSLASH_ESCAPES("lexical"),
  /**
   * {@code b'..'} and {@code x'..'} are bytes rather than bits, and a string may hold a zero byte.
   */
  BYTE_STRINGS("lexical"),
  /** A double-quoted name that matches no column is a string. */
  DOUBLE_QUOTED_STRINGS("lexical"),
  /** NULL sorts before every value. */
  NULLS_FIRST("semantics"),
  IGNORE_NAME_CASE("semantics"),
  /**
   * Result aliases are visible in every clause, tables may share an alias, and a WITH item sees all
   * its siblings.
   */
  LOOSE_NAMES("semantics"),
  /** An aggregate query may use columns that are not grouped. */
  BARE_COLUMNS("semantics"),
  /** A sub-query used as a value gives its first row, however many it has. */
  FIRST_ROW_SUBQUERIES("semantics"),
  /** GROUP BY and set operators return rows in key order. */
  SORTED_GROUPS("semantics"),
  /** Tables have a rowid. */
  ROW_KEYS("semantics"),
  WRITABLE_ROW_KEYS("semantics"),
  /** A table is read in the order of its primary key, not of insertion. */
  SCAN_IN_KEY_ORDER("semantics"),
  /** A constant expression that fails does so even if no row reaches it. */
  FOLDING_RAISES("semantics"),
  ERROR_ABORTS_TRANSACTION("semantics"),
  /** BEGIN within a transaction, and COMMIT or ROLLBACK outside one, do nothing. */
  LENIENT_TRANSACTIONS("semantics"),
  /** Every transaction reads one snapshot, not the latest commit at each statement. */
  SERIALIZABLE("semantics"),
  /** ON CONFLICT DO UPDATE may not reach the same row twice. */
  UPSERT_CHANGES_ROWS_ONCE("semantics"),
  /** An array constructor needs an element, and a subscript must be an integer. */
  BASIC_ARRAYS("semantics"),
  /** An aggregate with DISTINCT takes only one argument. */
  ONE_DISTINCT_ARGUMENT("semantics"),
  /** Foreign keys are enforced in a new session. */
  FOREIGN_KEYS("semantics");

  private final String section;

  Switch(String section) {
    this.section = section;
  }

  public String section() {
    return section;
  }

  public String key() {
    return ProfileKeys.of(this);
  }
}
