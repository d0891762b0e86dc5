package org.patois.postgresql.parse;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Profile;
import org.patois.syntax.Literal;
import org.patois.syntax.Printer;
import org.patois.syntax.Queries;
import org.patois.syntax.TypeName;

/** PostgreSQL's spellings. */
public class PostgresPrinter extends Printer {
  /** Words that start something other than a plain call when a parenthesis follows. */
  private static final Set<String> NOT_FUNCTIONS =
      Set.of(
          "coalesce",
          "cube",
          "double",
          "exists",
          "extract",
          "extract_duration",
          "greatest",
          "grouping",
          "least",
          "national",
          "normalize",
          "nullif",
          "operator",
          "position",
          "rollup",
          "row",
          "trim",
          "values");

  /** Patterns for the standard's names of types and literals, each with its replacement. */
  private static final Map<String, String> STANDARD_FORMS =
      ImmutableMap.of(
          " AS DOUBLE( ARRAY)?\\)$", " AS DOUBLE PRECISION$1)",
          " AS (VAR)?BINARY\\)$", " AS BYTEA)",
          " WITH LOCAL TIME ZONE", " WITH TIME ZONE",
          "^X('\\p{XDigit}*')$", "decode($1, 'hex')",
          "^INTERVAL ?-'", "- INTERVAL '");

  protected PostgresPrinter(Profile profile) {
    super(profile);
  }

  /** Only an E string reads the same whatever standard_conforming_strings says (4.1.2.2). */
  @Override
  protected String literal(Literal.Kind kind, String content) {
    return kind == Literal.Kind.STRING && (content.indexOf('\\') >= 0 || content.indexOf(0) >= 0)
        ? "E" + quote(content.replace("\\", "\\\\").replace("\0", "\\000"), '\'')
        : super.literal(kind, content);
  }

  @Override
  protected String parameter(int number) {
    return "$" + number;
  }

  @Override
  protected String type(TypeName type) {
    String name = type.name();
    String modifiers =
        type.modifiers.isEmpty() ? "" : "(" + Joiner.on(", ").join(type.modifiers) + ")";
    boolean keyword = type.spelling == TypeName.Spelling.KEYWORD;
    if (keyword && name.equals("interval") && !modifiers.isEmpty()) {
      modifiers = PostgresTypeParser.intervalText(type.modifiers);
    }
    // Without quotes, BIT would get a length of 1.
    boolean bare = keyword && isPlain(name) && !(name.equals("bit") && modifiers.isEmpty());
    String qualifier =
        type.qualifier.stream().map(part -> name(part) + ".").collect(Collectors.joining());
    return qualifier
        + (bare ? name : quotedName(name))
        + modifiers
        + (type.spelling == TypeName.Spelling.COLUMN ? "%TYPE" : type.array ? "[]" : "");
  }

  @Override
  protected String quotedName(String name) {
    return quote(name, '"');
  }

  @Override
  protected String function(String name) {
    boolean special =
        NOT_FUNCTIONS.contains(name)
            || PostgresOperandParser.TYPE_KEYWORDS.contains(name)
            || isCalledBare(name);
    return isPlain(name) && !special ? name : quotedName(name);
  }

  @Override
  protected boolean isCalledBare(String name) {
    return PostgresOperandParser.isCalledBare(name, profile);
  }

  @Override
  protected String symbol(String symbol) {
    return switch (symbol) {
      case "~~" -> "LIKE";
      case "!~~" -> "NOT LIKE";
      case "~~*" -> "ILIKE";
      case "!~~*" -> "NOT ILIKE";
      default -> symbol.contains(".") ? "OPERATOR(" + symbol + ")" : symbol;
    };
  }

  @Override
  protected void limit(@Nullable SqlNode offset, @Nullable SqlNode fetch) {
    boolean ties = fetch instanceof Queries.WithTies;
    print(
        clause(" LIMIT ", ties ? null : fetch),
        clause(" OFFSET ", offset),
        clause(" ", ties ? fetch : null));
  }

  @Override
  protected String termOpening() {
    return "(";
  }

  @Override
  protected boolean chains(SqlKind earlier, SqlKind later) {
    return earlier == SqlKind.INTERSECT || later != SqlKind.INTERSECT;
  }

  @Override
  protected String respell(String standard) {
    return replaceAll(standard, STANDARD_FORMS);
  }
}
