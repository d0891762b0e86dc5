package org.patois.parse;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.FromItem;
import org.patois.syntax.Select;
import org.patois.syntax.SortKey;
import org.patois.syntax.Span;
import org.patois.syntax.TypeName;

/** Parses CREATE and DROP. */
final class DefinitionParser {
  private final Grammar grammar;
  private final Tokens tokens;
  private boolean temporary;
  private boolean orReplace;

  DefinitionParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  /** Parses what follows CREATE. */
  Definition create() {
    orReplace = !grammar.sqlite && tokens.accept("or", "replace");
    boolean unlogged = persistence();
    if ((orReplace && tokens.atAny("table", "unique", "index", "type", "sequence"))
        || (unlogged && tokens.at("view"))) {
      throw tokens.unexpected();
    } else if (!temporary && !unlogged && tokens.atAny("unique", "index", "inverted")) {
      return index();
    } else if (tokens.accept("recursive", "view")) {
      return recursiveView(header());
    }
    Definition.Kind kind = kind("CREATE");
    if (kind == Definition.Kind.INDEX) {
      tokens.reset(tokens.mark() - 1);
      throw tokens.unexpected();
    } else if (kind == Definition.Kind.VIEW
        && !grammar.sqlite
        && !grammar.cockroach
        && tokens.accept("if", "not")) {
      tokens.reset(tokens.mark() - 1);
      throw tokens.unexpected();
    }
    Definition.Header header = header();
    return switch (kind) {
      case TABLE -> table(header);
      case VIEW -> view(header);
      case TYPE -> type(header);
      case SEQUENCE -> new Definition.Counter(header, sequenceOptions());
      default -> new FunctionParser(grammar).function(header);
    };
  }

  /** Reads TEMPORARY and its like, and says whether it was UNLOGGED. */
  private boolean persistence() {
    if (!grammar.sqlite && tokens.accept("unlogged")) {
      return true;
    }
    if (!grammar.sqlite && (tokens.peek(1).is("temp") || tokens.peek(1).is("temporary"))) {
      tokens.acceptAny("global", "local");
    }
    temporary = tokens.acceptAny("temp", "temporary");
    return false;
  }

  /** Parses what follows the INTO of a SELECT. */
  Definition.Header into() {
    if (tokens.peek(1).is("table") || tokens.isName(tokens.peek(1))) {
      persistence();
    }
    tokens.accept("table");
    return new Definition.Header(tokens.qualifiedName(), temporary, false, false);
  }

  private Definition.Kind kind(String verb) {
    if (tokens.atAny("table", "view", "index")
        || (!grammar.sqlite && tokens.atAny("type", "function", "sequence"))) {
      return Definition.Kind.valueOf(Ascii.toUpperCase(tokens.next().key()));
    }
    boolean known =
        tokens.atAny(
            "trigger",
            "virtual",
            "schema",
            "database",
            "domain",
            "materialized",
            "aggregate",
            "operator",
            "cast",
            "collation",
            "extension",
            "procedure",
            "role",
            "user",
            "rule",
            "policy",
            "statistics",
            "foreign");
    throw known
        ? tokens.unsupported(verb + " " + Ascii.toUpperCase(tokens.peek().key()))
        : tokens.unexpected();
  }

  private Definition.Header header() {
    boolean ifNotExists = tokens.accept("if", "not", "exists");
    return new Definition.Header(tokens.qualifiedName(), temporary, ifNotExists, orReplace);
  }

  private Definition table(Definition.Header header) {
    boolean namesOnly =
        !grammar.sqlite
            && tokens.at("(")
            && tokens.isName(tokens.peek(1))
            && (tokens.peek(2).is(",") || tokens.peek(2).is(")"));
    TableParser.refuseOptions(grammar);
    if (!namesOnly && !tokens.at("as")) {
      return new TableParser(grammar).table(header);
    }
    List<String> columns = tokens.optionalNames();
    TableParser.refuseOptions(grammar);
    tokens.expect("as");
    if (!grammar.sqlite && tokens.at("execute")) {
      throw tokens.unsupported("CREATE TABLE ... AS EXECUTE");
    }
    SqlNode query = grammar.query();
    return new Definition.TableAs(
        header,
        columns,
        query,
        grammar.sqlite || tokens.accept("with", "data") || !tokens.accept("with", "no", "data"));
  }

  private Definition.View view(Definition.Header header) {
    List<String> columns = tokens.optionalNames();
    boolean updatable = !grammar.sqlite && !grammar.cockroach;
    Definition.CheckOption option =
        updatable && tokens.accept("with") ? viewOptions() : Definition.CheckOption.NONE;
    tokens.expect("as");
    int start = tokens.mark();
    int parameters = tokens.swapParameterCount(0);
    SqlNode query = grammar.query();
    if (tokens.swapParameterCount(parameters) > 0) {
      throw SqlState.UNDEFINED_PARAMETER.error("parameters are not allowed in views");
    }
    Set<String> words = wordsSince(start);
    if (updatable && tokens.accept("with")) {
      if (option != Definition.CheckOption.NONE) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "parameter \"check_option\" specified more than once");
      }
      option =
          !tokens.accept("cascaded") && tokens.accept("local")
              ? Definition.CheckOption.LOCAL
              : Definition.CheckOption.CASCADED;
      tokens.expect("check", "option");
    }
    return new Definition.View(header, columns, query, words, option);
  }

  /**
   * The security options have nothing to guard: there are no roles, and no function can leak a row.
   */
  private Definition.CheckOption viewOptions() {
    Definition.CheckOption option = Definition.CheckOption.NONE;
    tokens.expect("(");
    do {
      String name = tokens.label();
      String value = tokens.accept("=") ? Ascii.toLowerCase(tokens.next().value()) : "true";
      if (name.equals("check_option") && (value.equals("local") || value.equals("cascaded"))) {
        option = Definition.CheckOption.valueOf(Ascii.toUpperCase(value));
      } else if (!name.matches("security_(barrier|invoker)")
          || !value.matches("true|false|on|off|yes|no|[01]")) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "invalid option of a view: %s = %s", name, value);
      }
    } while (tokens.accept(","));
    tokens.expect(")");
    return option;
  }

  /** The words from a mark on, and a star if they may take columns without naming them. */
  private Set<String> wordsSince(int start) {
    int end = tokens.mark();
    Set<String> words = new HashSet<>();
    tokens.reset(start - 1);
    for (Token before = tokens.next(); tokens.mark() < end; before = tokens.next()) {
      Token token = tokens.peek();
      boolean star =
          token.is("*")
              && Set.of("select", "distinct", "all", ",", ".", ")").contains(before.key())
              && (!before.is(")") || tokens.peek(1).is("from") || tokens.peek(1).is(","));
      boolean columnAliases =
          tokens.isName(token)
              && tokens.peek(1).is("(")
              && (before.is("as") || (tokens.isName(before) && !before.is("by")));
      if (star || columnAliases || token.is("natural") || token.is("table")) {
        words.add("*");
      } else if (!token.is("*")) {
        words.add(Ascii.toLowerCase(token.value()));
      }
    }
    return words;
  }

  /** A recursive view is a view of a recursive WITH item of the same name. */
  private Definition recursiveView(Definition.Header header) {
    Token first = tokens.peek();
    SqlParserPos pos = first.pos();
    Definition.View view = view(header);
    SqlIdentifier name = new SqlIdentifier(Util.last(header.name().names), pos);
    SqlNodeList columns =
        new SqlNodeList(
            view.columns().stream().map(column -> new SqlIdentifier(column, pos)).toList(), pos);
    SqlWithItem item =
        new SqlWithItem(pos, name, columns, view.query(), SqlLiteral.createBoolean(true, pos));
    Span span = tokens.span(first);
    SqlNode all =
        Select.allFrom(FromItem.of(FromItem.Source.NAMED, name, FromItem.Alias.NONE, span), span);
    return new Definition.View(
        header,
        view.columns(),
        new SqlWith(pos, SqlNodeList.of(item), all),
        view.words(),
        view.checkOption());
  }

  private Definition index() {
    boolean unique = tokens.accept("unique");
    if (grammar.cockroach) {
      tokens.accept("inverted");
    }
    tokens.expect("index");
    boolean concurrently = !grammar.sqlite && tokens.accept("concurrently");
    boolean ifNotExists = tokens.accept("if", "not", "exists");
    String schema = null;
    if (grammar.sqlite && tokens.peek(1).is(".")) {
      schema = tokens.name();
      tokens.expect(".");
    }
    String name = tokens.at("on") && !grammar.sqlite && !ifNotExists ? null : tokens.name();
    tokens.expect("on");
    SqlIdentifier table =
        grammar.sqlite ? tokens.simpleName() : new MutationParser(grammar).relation();
    String method = !grammar.sqlite && tokens.accept("using") ? tokens.name() : "btree";
    KeyParser keys = new KeyParser(grammar);
    List<SortKey> parts = tokens.parenthesizedList(keys::indexPart);
    List<String> included = keys.included();
    Definition.Uniqueness uniqueness = keys.uniqueness();
    keys.refuseStorageOptions();
    Definition.Key key =
        new Definition.Key(
            name,
            unique ? uniqueness : Definition.Uniqueness.NONE,
            parts,
            grammar.optional("where"),
            null,
            false,
            Definition.Timing.IMMEDIATE,
            included);
    return new Definition.Index(
        new Definition.Header(table, false, ifNotExists, false), schema, key, method, concurrently);
  }

  private Definition type(Definition.Header header) {
    if (tokens.accept("as", "enum", "(")) {
      return new Definition.Enumeration(
          header, tokens.listUntil(")", () -> tokens.expect(Token.Kind.STRING)));
    } else if (!tokens.accept("as", "(")) {
      throw tokens.unsupported("a type that is neither composite nor an enum");
    }
    return new Definition.Composite(header, tokens.listUntil(")", this::field));
  }

  private Definition.Column field() {
    String name = tokens.name();
    TypeName type = grammar.type();
    String collation = tokens.accept("collate") ? new TypeParser(grammar).collation() : null;
    return new Definition.Column(
        name, type, collation, Definition.Generation.NONE, null, Map.of(), false);
  }

  Map<String, Long> sequenceOptions() {
    Map<String, Long> options = new HashMap<>();
    Set<String> seen = new HashSet<>();
    while (tokens.at(Token.Kind.WORD)) {
      if (!seen.add(tokens.peek(tokens.at("no") ? 1 : 0).key())) {
        throw tokens.here(SqlState.SYNTAX_ERROR.error("conflicting or redundant options"));
      }
      if (tokens.accept("no")) {
        tokens.expectAny("minvalue", "maxvalue", "cycle");
      } else if (tokens.accept("cycle")) {
        options.put("cycle", 1L);
      } else if (tokens.accept("as")) {
        String type = grammar.type().word();
        options.put(
            "bytes",
            switch (type) {
              case "int2" -> 2L;
              case "int4", "integer" -> 4L;
              case "int8" -> 8L;
              default ->
                  throw SqlState.INVALID_PARAMETER_VALUE.error(
                      "sequence type must be smallint, integer, or bigint");
            });
      } else if (tokens.atAny("owned", "sequence")) {
        throw tokens.unsupported("CREATE SEQUENCE ... " + Ascii.toUpperCase(tokens.peek().key()));
      } else {
        String option = tokens.expectAny("start", "increment", "minvalue", "maxvalue", "cache");
        tokens.acceptAny("with", "by");
        options.put(option, signedInteger());
      }
    }
    return options;
  }

  Long signedInteger() {
    String sign = tokens.accept("-") ? "-" : "";
    Long value = tokens.at(Token.Kind.NUMBER) ? Longs.tryParse(sign + tokens.next().value()) : null;
    if (value == null) {
      throw tokens.unexpected();
    }
    return value;
  }

  /** Parses what follows DROP. */
  Definition drop() {
    Definition.Kind kind = kind("DROP");
    if (kind == Definition.Kind.INDEX && !grammar.sqlite) {
      tokens.accept("concurrently");
    }
    boolean ifExists = tokens.accept("if", "exists");
    List<Definition.Target> targets =
        grammar.sqlite ? List.of(target(kind)) : tokens.list(() -> target(kind));
    boolean cascade = !grammar.sqlite && !tokens.accept("restrict") && tokens.accept("cascade");
    return new Definition.Drop(kind, targets, ifExists, cascade);
  }

  private Definition.Target target(Definition.Kind kind) {
    SqlIdentifier name = tokens.qualifiedName();
    if (grammar.cockroach && kind == Definition.Kind.INDEX && tokens.accept("@")) {
      name = tokens.simpleName();
    }
    boolean typed = kind == Definition.Kind.FUNCTION && tokens.at("(");
    return new Definition.Target(name, typed ? new FunctionParser(grammar).inputTypes() : null);
  }
}
