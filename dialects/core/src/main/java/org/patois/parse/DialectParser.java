package org.patois.parse;

import com.google.common.base.Ascii;
import com.google.common.collect.Sets;
import com.google.common.io.CharStreams;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.rel.metadata.Metadata;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlAbstractParserImpl;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserImplFactory;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlConformance;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.profile.Profile;
import org.patois.syntax.StockValidation;
import org.patois.syntax.TypeName;

/**
 * Calcite's parser with a dialect's grammar. The profile decides quoting and case, so the setters
 * that Calcite calls for them have no effect.
 */
public class DialectParser extends SqlAbstractParserImpl {
  private final Profile profile;
  private final ParseOptions options;
  private Grammar grammar;

  public DialectParser(String source, Profile profile, ParseOptions options) {
    this.profile = profile;
    this.options = options;
    this.grammar = new Grammar(source, profile, options);
    setOriginalSql(source);
  }

  /**
   * The factory that {@code SqlParser.Config.withParserFactory} takes. A stock validator can take
   * its statements.
   */
  public static SqlParserImplFactory factory(Profile profile) {
    return reader ->
        new DialectParser(read(reader), profile, ParseOptions.of(profile)) {
          @Override
          public SqlNode parseSqlStmtEof() {
            return StockValidation.root(super.parseSqlStmtEof());
          }

          @Override
          public SqlNodeList parseSqlStmtList() {
            SqlNodeList script = super.parseSqlStmtList();
            script.replaceAll(StockValidation::root);
            return script;
          }
        };
  }

  public static String read(Reader reader) {
    try {
      return CharStreams.toString(reader);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The highest parameter number in what has been parsed. */
  public int parameterCount() {
    return grammar.tokens.parameterCount();
  }

  @Override
  public SqlNodeList parseSqlStmtList() {
    return new SqlNodeList(grammar.script(), SqlParserPos.ZERO);
  }

  @Override
  public SqlNode parseSqlStmtEof() {
    SqlNode statement = grammar.statement();
    grammar.tokens.accept(";");
    grammar.tokens.expect(Token.Kind.END);
    return statement;
  }

  @Override
  public SqlNode parseSqlExpressionEof() {
    SqlNode expression = grammar.expression();
    grammar.tokens.expect(Token.Kind.END);
    return expression;
  }

  /** Parses text that is just a type's name. */
  public TypeName parseType() {
    TypeName type = grammar.type();
    grammar.tokens.expect(Token.Kind.END);
    return type;
  }

  /** A name with its type. */
  public record Input(String name, TypeName type, @Nullable String collation) {}

  /** Parses text that declares a column, with no constraints. */
  public Input parseInput() {
    Tokens tokens = grammar.tokens;
    String name = tokens.name();
    TypeName type = grammar.type();
    String collation = tokens.accept("collate") ? tokens.name() : null;
    tokens.expect(Token.Kind.END);
    return new Input(name, type, collation);
  }

  @Override
  public SqlNode parseArray() {
    return parseSqlExpressionEof();
  }

  @Override
  public SqlParseException normalizeException(Throwable cause) {
    SqlParserPos pos =
        cause instanceof SqlError error
            ? new SqlParserPos(error.line(), error.column())
            : SqlParserPos.ZERO;
    return new SqlParseException(
        String.valueOf(cause.getMessage()), pos, new int[0][], new String[0], cause);
  }

  @Override
  protected SqlParserPos getPos() {
    return grammar.tokens.peek().pos();
  }

  @Override
  public void ReInit(Reader reader) {
    String source = read(reader);
    grammar = new Grammar(source, profile, options);
    setOriginalSql(source);
  }

  @Override
  public Metadata getMetadata() {
    return new Keywords(profile);
  }

  @Override
  public void setTabSize(int tabSize) {}

  @Override
  public void setQuotedCasing(Casing casing) {}

  @Override
  public void setUnquotedCasing(Casing casing) {}

  @Override
  public void setIdentifierMaxLength(int length) {}

  @Override
  public void setConformance(SqlConformance conformance) {}

  @Override
  public void switchTo(LexicalState state) {}

  /** Tells Calcite's tools which words need quotes. */
  private record Keywords(Profile profile) implements Metadata {
    @Override
    public boolean isNonReservedKeyword(String token) {
      return false;
    }

    @Override
    public boolean isContextVariableName(String token) {
      return isReservedWord(token) && Ascii.toLowerCase(token).startsWith("current_");
    }

    @Override
    public boolean isReservedFunctionName(String token) {
      return profile.functionNames().contains(Ascii.toLowerCase(token));
    }

    @Override
    public boolean isKeyword(String token) {
      return isReservedWord(token) || isReservedFunctionName(token);
    }

    @Override
    public boolean isReservedWord(String token) {
      return profile.reserved().contains(Ascii.toLowerCase(token));
    }

    @Override
    public boolean isSql92ReservedWord(String token) {
      return getSql92ReservedWords().contains(token);
    }

    @Override
    public String getJdbcKeywords() {
      return getTokens().stream()
          .filter(word -> !isSql92ReservedWord(word))
          .collect(Collectors.joining(","));
    }

    @Override
    public List<String> getTokens() {
      return Sets.union(profile.reserved(), profile.functionNames()).stream()
          .map(Ascii::toUpperCase)
          .sorted()
          .toList();
    }
  }
}
