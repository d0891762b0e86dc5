package org.patois.postgresql.parse;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.parse.expression.TypeParser;
import org.patois.syntax.Cast;
import org.patois.syntax.Literal;
import org.patois.syntax.TypeName;

/** Parses type names, collation names, and literals that a type name introduces. */
public class PostgresTypeParser extends Parser implements TypeParser {
  /** An interval's first modifier has one bit for each of these that it keeps. */
  private static final List<String> INTERVAL_FIELDS =
      List.of("year", "month", "day", "hour", "minute", "second");

  private static final int ALL_FIELDS = (1 << INTERVAL_FIELDS.size()) - 1;
  private static final int FULL_PRECISION = 6;
  private static final int FLOAT4_BITS = 24;
  private static final int FLOAT8_BITS = 53;
  private static final Set<String> KEYWORD_TYPES =
      Set.of(
          "double",
          "character",
          "char",
          "nchar",
          "national",
          "varchar",
          "bit",
          "time",
          "timestamp",
          "interval",
          "float",
          "decimal",
          "dec",
          "numeric",
          "timestamptz",
          "timetz");

  /** The types whose modifiers the grammar itself parses, as plain integers. */
  private static final Set<String> SPELLED_OUT =
      Set.of("char", "nchar", "character", "varchar", "float", "time", "timestamp", "interval");

  private List<Integer> modifiers = List.of();

  private List<String> qualifier = List.of();
  private TypeName.Spelling spelling = TypeName.Spelling.KEYWORD;

  /** Whether a length of 1 is implied, as it is for CHAR and BIT outside literals. */
  private boolean fixedLength;

  /** Whether modifiers may be any constants, as they may unless the grammar spells the type out. */
  private boolean quotedModifiers;

  protected PostgresTypeParser(Grammar grammar) {
    super(grammar);
  }

  /** A parser for one type. */
  static PostgresTypeParser of(Grammar grammar) {
    return (PostgresTypeParser) grammar.types();
  }

  /** Whether the grammar allows SETOF on any type, which casts then ignore. */
  protected boolean ignoresSetOf() {
    return true;
  }

  @Override
  public TypeName type() {
    Token first = tokens.peek();
    if (tokens.at("setof") && tokens.isName(tokens.peek(1)) && ignoresSetOf()) {
      tokens.next();
    }
    String name = baseName();
    if (name.equals("interval") && modifiers.isEmpty()) {
      intervalFields();
    } else if (fixedLength && modifiers.isEmpty()) {
      modifiers = List.of(1);
    }
    boolean array = tokens.accept("array");
    if (array && tokens.accept("[")) {
      tokens.expect(Token.Kind.NUMBER);
      tokens.expect("]");
    } else {
      while (tokens.accept("[")) {
        array = true;
        if (tokens.at(Token.Kind.NUMBER)) {
          tokens.next();
        }
        tokens.expect("]");
      }
    }
    return new TypeName(qualifier, name, spelling, modifiers, array, tokens.span(first));
  }

  /** The type of a function's parameter or result, which may be {@code table.column%TYPE}. */
  TypeName parameterType() {
    Token first = tokens.peek();
    TypeName type = type();
    return !type.qualifier.isEmpty() && tokens.accept("%", "type")
        ? new TypeName(
            type.qualifier,
            type.name(),
            TypeName.Spelling.COLUMN,
            List.of(),
            false,
            tokens.span(first))
        : type;
  }

  /** Parses {@code type 'text'}; returns null, with nothing consumed, if that is not next. */
  @Nullable SqlNode typedLiteral() {
    Token first = tokens.peek();
    if (!KEYWORD_TYPES.contains(first.key()) && !(tokens.atName() && stringFollowsName())) {
      return null;
    }
    int mark = tokens.mark();
    boolean call = tokens.peek(1).is("(") && tokens.peek(2).kind() != Token.Kind.NUMBER;
    String name =
        call || first.is("national") && !tokens.peek(1).key().startsWith("char") ? "" : baseName();
    if (name.isEmpty() || !tokens.at(Token.Kind.STRING)) {
      if (first.is("double") && name.equals("float8")) {
        throw tokens.unexpected();
      }
      tokens.reset(mark);
      return null;
    }
    Token text = tokens.next();
    SqlNode value = tokens.literal(Literal.Kind.STRING, text.value(), text);
    if (name.equals("interval") && modifiers.isEmpty()) {
      intervalFields();
    }
    return new Cast(
        value,
        new TypeName(qualifier, name, spelling, modifiers, false, tokens.span(first)),
        tokens.span(first));
  }

  private boolean stringFollowsName() {
    int next = 1;
    while (tokens.peek(next).is(".")) {
      next += 2;
    }
    if (tokens.peek(next).is("(")) {
      do {
        next++;
      } while (tokens.peek(next).kind() == Token.Kind.NUMBER || tokens.peek(next).is(","));
      if (!tokens.peek(next++).is(")")) {
        return false;
      }
    }
    return tokens.peek(next).kind() == Token.Kind.STRING;
  }

  private String baseName() {
    if (tokens.accept("double", "precision")) {
      return "float8";
    }
    if (tokens.accept("national") && !tokens.atAny("char", "character")) {
      throw tokens.unexpected();
    }
    String key = tokens.peek(1).is(".") ? "" : tokens.peek().key();
    List<String> names = tokens.qualifiedName().names;
    String name = names.get(names.size() - 1);
    qualifier = names.subList(0, names.size() - 1);
    spelling = key.isEmpty() ? TypeName.Spelling.NAME : spelling;
    boolean varying = (key.equals("bit") || key.contains("char")) && tokens.accept("varying");
    quotedModifiers = !SPELLED_OUT.contains(key);
    modifiers = modifiers();
    if (modifiers.size() > 1 && key.contains("char") && !key.equals("bpchar")) {
      throw tokens.unexpected();
    }
    return switch (key) {
      case "int", "integer" -> "integer";
      case "smallint" -> "int2";
      case "bigint" -> "int8";
      case "real" -> "float4";
      case "float" -> floatType();
      case "decimal", "dec" -> "numeric";
      case "boolean" -> "bool";
      case "bit", "char", "character", "nchar" -> {
        fixedLength = !varying;
        yield key.equals("bit") ? varying ? "varbit" : "bit" : varying ? "varchar" : "bpchar";
      }
      case "time", "timestamp" ->
          !tokens.accept("without", "time", "zone") && tokens.accept("with", "time", "zone")
              ? key + "tz"
              : key;
      case "interval" -> {
        modifiers = modifiers.isEmpty() ? modifiers : List.of(ALL_FIELDS, modifiers.get(0));
        yield key;
      }
      default -> name;
    };
  }

  private String floatType() {
    int bits = modifiers.isEmpty() ? FLOAT8_BITS : modifiers.get(0);
    if (bits < 1 || bits > FLOAT8_BITS) {
      throw tokens.here(
          SqlState.INVALID_PARAMETER_VALUE.error(
              "precision for type float must be %s",
              bits < 1 ? "at least 1 bit" : "less than 54 bits"));
    }
    modifiers = List.of();
    return bits <= FLOAT4_BITS ? "float4" : "float8";
  }

  List<Integer> modifiers() {
    return tokens.at("(") ? tokens.parenthesizedList(this::signedInteger) : List.of();
  }

  private Integer signedInteger() {
    String sign = tokens.accept("-") ? "-" : "";
    Integer value =
        tokens.at(Token.Kind.NUMBER) || (tokens.at(Token.Kind.STRING) && quotedModifiers)
            ? Ints.tryParse(sign + tokens.peek().value())
            : null;
    if (value == null) {
      throw tokens.unexpected();
    }
    tokens.next();
    return value;
  }

  private void intervalFields() {
    int from = INTERVAL_FIELDS.indexOf(tokens.peek().key());
    if (from < 0) {
      return;
    }
    tokens.next();
    int to = from;
    if (tokens.accept("to")) {
      to = INTERVAL_FIELDS.indexOf(tokens.peek().key());
      int day = INTERVAL_FIELDS.indexOf("day");
      if (to <= from || (from < day) != (to < day)) {
        throw tokens.unexpected();
      }
      tokens.next();
    }
    List<Integer> precision = to == INTERVAL_FIELDS.size() - 1 ? modifiers() : List.of();
    modifiers =
        List.of((2 << to) - (1 << from), precision.isEmpty() ? FULL_PRECISION : precision.get(0));
  }

  /** What follows INTERVAL for some modifiers; the inverse of {@link #intervalFields}. */
  static String intervalText(List<Integer> modifiers) {
    int mask = modifiers.get(0);
    String precision = "(" + modifiers.get(1) + ")";
    int from = Integer.numberOfTrailingZeros(mask);
    int to = Integer.numberOfTrailingZeros(Integer.highestOneBit(mask));
    String fields =
        INTERVAL_FIELDS.get(from) + (from == to ? "" : " to " + INTERVAL_FIELDS.get(to));
    return mask == ALL_FIELDS
        ? precision
        : " " + fields + (fields.endsWith("second") ? precision : "");
  }

  @Override
  public String collation() {
    List<String> names = tokens.qualifiedName().names;
    if (names.size() == 2 && !List.of("pg_catalog", "public", "pg_temp").contains(names.get(0))) {
      throw tokens.error(Problem.NO_SUCH_SCHEMA, names.get(0));
    }
    return String.join(
        ".",
        names.get(0).equals("pg_catalog") && names.size() > 1
            ? names.subList(1, names.size())
            : names);
  }
}
