package org.patois.sqlite.parse;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import java.util.Map;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.parse.expression.OperandParser;
import org.patois.profile.Profile;
import org.patois.syntax.Literal;
import org.patois.syntax.Printer;
import org.patois.syntax.TypeName;

/** SQLite's spellings. */
public class SqlitePrinter extends Printer {
  /** Patterns for standard forms that SQLite has under another name, each with its replacement. */
  private static final Map<String, String> STANDARD_FORMS =
      ImmutableMap.<String, String>builder()
          .put("^TRIM\\(BOTH (\\S+) FROM (\\S+)\\)$", "trim($2, $1)")
          .put("^TRIM\\(LEADING (\\S+) FROM (\\S+)\\)$", "ltrim($2, $1)")
          .put("^TRIM\\(TRAILING (\\S+) FROM (\\S+)\\)$", "rtrim($2, $1)")
          .put("^SUBSTRING\\((\\S+) FROM (\\S+) FOR ", "substr($1, $2, ")
          .put("^SUBSTRING\\((\\S+) FROM ", "substr($1, ")
          .put("^POSITION\\((\\S+) IN (\\S+)\\)$", "instr($2, $1)")
          .put("^CHAR(ACTER)?_LENGTH\\(", "length(")
          .put(" UNKNOWN$", " NULL")
          .put(" AS (VAR)?BINARY\\)$", " AS BLOB)")
          .build();

  protected SqlitePrinter(Profile profile) {
    super(profile);
  }

  /** The constant that {@code x IN ()} leaves has no spelling that a column could not capture. */
  @Override
  protected String literal(Literal.Kind kind, String content) {
    return kind == Literal.Kind.BOOLEAN
        ? content.equals("true") ? "(0 NOT IN ())" : "(0 IN ())"
        : super.literal(kind, content);
  }

  @Override
  protected String parameter(int number) {
    return "?" + number;
  }

  @Override
  protected String type(TypeName type) {
    String words = type.name().replaceFirst("\\s*\\([-+\\d\\s,.]*\\)$", "");
    return words.isEmpty() || Splitter.on(' ').splitToStream(words).allMatch(this::isPlain)
        ? type.name()
        : quotedName(type.name());
  }

  @Override
  protected String quotedName(String name) {
    return quote(name, '`');
  }

  @Override
  protected String function(String name) {
    return isPlain(name) && !name.matches("(?i)cast|raise|current_\\w+") ? name : quotedName(name);
  }

  @Override
  protected boolean isCalledBare(String name) {
    return OperandParser.readsClock(name);
  }

  /** OFFSET needs a LIMIT, and a negative one is none. */
  @Override
  protected void limit(@Nullable SqlNode offset, @Nullable SqlNode fetch) {
    print(
        clause(" LIMIT ", fetch == null && offset != null ? "-1" : fetch),
        clause(" OFFSET ", offset));
  }

  /** The grammar has no query in parentheses, except in FROM. */
  @Override
  protected String termOpening() {
    return "SELECT * FROM (";
  }

  @Override
  protected boolean chains(SqlKind earlier, SqlKind later) {
    return true;
  }

  @Override
  protected String respell(String standard) {
    return replaceAll(standard, STANDARD_FORMS);
  }

  /** ROLLUP and CUBE would be read as the names of functions. */
  @Override
  protected String groupingSets(SqlKind kind) {
    throw SqlError.unsupported("in this dialect, " + kind);
  }

  @Override
  protected String nullTest(boolean negated) {
    return negated ? " NOTNULL" : " ISNULL";
  }

  @Override
  protected String hintAfterAlias(@Nullable String index) {
    return index == null ? "" : " INDEXED BY " + name(index);
  }

  @Override
  protected boolean limitFollowsReturning() {
    return true;
  }
}
