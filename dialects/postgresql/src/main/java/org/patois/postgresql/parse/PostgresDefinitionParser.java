package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.util.Util;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.definition.DefinitionParser;
import org.patois.syntax.Alteration;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.Name;
import org.patois.syntax.Queries;
import org.patois.syntax.Select;
import org.patois.syntax.SortKey;
import org.patois.syntax.Span;
import org.patois.syntax.TypeName;
import org.patois.syntax.WithItem;

/** PostgreSQL's CREATE, ALTER and DROP. Tables and functions have parsers of their own. */
public class PostgresDefinitionParser extends DefinitionParser {
  private boolean temporary;

  protected PostgresDefinitionParser(Grammar grammar) {
    super(grammar);
  }

  static PostgresDefinitionParser of(Grammar grammar) {
    return (PostgresDefinitionParser) grammar.definitions();
  }

  @Override
  public Definition create() {
    boolean orReplace = tokens.accept("or", "replace");
    boolean unlogged = persistence();
    if ((orReplace && tokens.atAny("table", "unique", "index", "type", "sequence"))
        || (unlogged && tokens.at("view"))) {
      throw tokens.unexpected();
    } else if (!temporary && !unlogged && tokens.atAny("unique", "index", "inverted")) {
      return index();
    } else if (tokens.accept("recursive", "view")) {
      return recursiveView(header(temporary, orReplace));
    }
    Definition.Kind kind = createdKind("table", "view", "type", "function", "sequence");
    if (kind == Definition.Kind.VIEW && !createsViewsIfNotExists() && tokens.at("if", "not")) {
      tokens.next();
      throw tokens.unexpected();
    }
    Definition.Header header = header(temporary, orReplace);
    return switch (kind) {
      case TABLE -> table(header);
      case VIEW -> view(header);
      case TYPE -> type(header);
      case SEQUENCE -> new Definition.Counter(header, sequenceOptions());
      default -> new FunctionParser(grammar).function(header);
    };
  }

  protected boolean createsViewsIfNotExists() {
    return false;
  }

  /** Reads TEMPORARY and its like, and says whether it was UNLOGGED. */
  private boolean persistence() {
    if (tokens.accept("unlogged")) {
      return true;
    }
    if (tokens.peek(1).is("temp") || tokens.peek(1).is("temporary")) {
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

  private Definition table(Definition.Header header) {
    boolean namesOnly =
        tokens.at("(")
            && tokens.isName(tokens.peek(1))
            && (tokens.peek(2).is(",") || tokens.peek(2).is(")"));
    PostgresTableParser.refuseOptions(tokens);
    if (!namesOnly && !tokens.at("as")) {
      return grammar.tables().table(header);
    }
    List<String> columns = tokens.optionalNames();
    PostgresTableParser.refuseOptions(tokens);
    tokens.expect("as");
    if (tokens.at("execute")) {
      throw tokens.unsupported("CREATE TABLE ... AS EXECUTE");
    }
    SqlNode query = grammar.query();
    return new Definition.TableAs(
        header,
        columns,
        query,
        tokens.accept("with", "data") || !tokens.accept("with", "no", "data"));
  }

  /** Parses what follows a view's name. */
  protected Definition.View view(Definition.Header header) {
    List<String> columns = tokens.optionalNames();
    Definition.CheckOption option =
        tokens.accept("with") ? viewOptions() : Definition.CheckOption.NONE;
    Definition.View view = viewQuery(header, columns);
    if (tokens.accept("with")) {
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
    return new Definition.View(header, columns, view.query(), view.words(), option);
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

  /** A recursive view is a view of a recursive WITH item of the same name. */
  private Definition recursiveView(Definition.Header header) {
    Span place = tokens.place(tokens.peek());
    Definition.View view = view(header);
    SqlIdentifier name = new Name(List.of(Util.last(header.name().names)), place);
    SqlNodeList columns =
        new SqlNodeList(
            Lists.transform(view.columns(), column -> new Name(List.of(column), place)),
            place.pos());
    SqlNode item =
        new WithItem(
            name, columns, view.query(), true, new WithItem.Options(false, null, null, place));
    SqlNode query = new Queries.With(SqlNodeList.of(item), Select.allFrom(name, place), place);
    return new Definition.View(header, view.columns(), query, view.words(), view.checkOption());
  }

  private Definition index() {
    boolean unique = tokens.accept("unique");
    indexWord();
    boolean concurrently = tokens.accept("concurrently");
    boolean ifNotExists = tokens.accept("if", "not", "exists");
    String name = tokens.at("on") && !ifNotExists ? null : tokens.name();
    tokens.expect("on");
    Definition.Header table =
        new Definition.Header(PostgresMutationParser.relation(tokens), false, ifNotExists, false);
    String method = tokens.accept("using") ? tokens.name() : "btree";
    PostgresKeyParser keys = (PostgresKeyParser) grammar.keys();
    List<SortKey> parts = tokens.parenthesizedList(keys::indexPart);
    List<String> included = keys.included();
    Definition.Uniqueness uniqueness = keys.uniqueness();
    keys.refuseStorageOptions();
    Definition.Key key =
        indexKey(name, unique ? uniqueness : Definition.Uniqueness.NONE, parts, included);
    return new Definition.Index(table, null, key, method, concurrently);
  }

  /** Parses the INDEX of CREATE INDEX. */
  protected void indexWord() {
    tokens.expect("index");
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
    String collation = tokens.accept("collate") ? grammar.types().collation() : null;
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
        String type = grammar.type().name();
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

  private Long signedInteger() {
    String sign = tokens.accept("-") ? "-" : "";
    Long value = tokens.at(Token.Kind.NUMBER) ? Longs.tryParse(sign + tokens.next().value()) : null;
    if (value == null) {
      throw tokens.unexpected();
    }
    return value;
  }

  @Override
  public Definition drop() {
    Definition.Kind kind = kind("DROP", "table", "view", "index", "type", "function", "sequence");
    if (kind == Definition.Kind.INDEX) {
      tokens.accept("concurrently");
    }
    boolean ifExists = tokens.accept("if", "exists");
    return new Definition.Drop(kind, tokens.list(() -> target(kind)), ifExists, cascade());
  }

  protected Definition.Target target(Definition.Kind kind) {
    SqlIdentifier name = tokens.qualifiedName();

    boolean typed = kind == Definition.Kind.FUNCTION && tokens.at("(");
    return new Definition.Target(name, typed ? new FunctionParser(grammar).inputTypes() : null);
  }

  @Override
  public Command.Body alter() {
    if (!tokens.at("sequence", "if") && tokens.accept("sequence")) {
      return restart();
    } else if (!tokens.accept("table")) {
      throw unsupported("ALTER");
    }
    boolean ifExists = tokens.accept("if", "exists");
    tokens.accept("only");
    SqlIdentifier table = tokens.qualifiedName();
    if (!tokens.accept("rename")) {
      return alteration(table, ifExists, tokens.list(() -> action(table)));
    } else if (tokens.at("constraint")) {
      throw unsupported("RENAME");
    }
    return alteration(table, ifExists, List.of(rename()));
  }

  private Command.Restart restart() {
    SqlIdentifier sequence = tokens.qualifiedName();
    if (!tokens.accept("restart")) {
      throw unsupported("ALTER SEQUENCE ...");
    }
    Long value =
        tokens.accept("with") || tokens.at("-") || tokens.at(Token.Kind.NUMBER)
            ? signedInteger()
            : null;
    if (tokens.at(Token.Kind.WORD)) {
      throw unsupported("ALTER SEQUENCE ...");
    }
    return new Command.Restart(sequence, value);
  }

  /** The error for a form of ALTER that the next word starts. */
  protected SqlError unsupported(String start) {
    return !tokens.at(Token.Kind.WORD)
        ? tokens.unexpected()
        : tokens.unsupported(start + " " + Ascii.toUpperCase(tokens.peek().key()));
  }

  private Alteration.Action action(SqlIdentifier table) {
    if (tokens.accept("add")) {
      tokens.accept("column");
      boolean ifNotExists = tokens.accept("if", "not", "exists");
      return new Alteration.Add(grammar.tables().addition(table), ifNotExists);
    } else if (tokens.accept("drop", "constraint")) {
      boolean ifExists = tokens.accept("if", "exists");
      return new Alteration.DropConstraint(tokens.name(), ifExists, cascade());
    } else if (tokens.accept("drop")) {
      tokens.accept("column");
      boolean ifExists = tokens.accept("if", "exists");
      return new Alteration.DropColumn(tokens.name(), ifExists, cascade());
    } else if (!tokens.at("alter", "constraint") && tokens.accept("alter")) {
      tokens.accept("column");
      return columnAction(tokens.name());
    }
    throw unsupported("ALTER TABLE ...");
  }

  private boolean cascade() {
    return !tokens.accept("restrict") && tokens.accept("cascade");
  }

  private Alteration.Action columnAction(String column) {
    if (tokens.accept("set", "not", "null")) {
      return new Alteration.SetRequired(column, true);
    } else if (tokens.accept("drop", "not", "null")) {
      return new Alteration.SetRequired(column, false);
    } else if (tokens.accept("set", "default")) {
      return new Alteration.SetDefault(column, grammar.expression());
    } else if (tokens.accept("drop", "default")) {
      return new Alteration.SetDefault(column, null);
    } else if (tokens.accept("set", "data", "type") || tokens.accept("type")) {
      TypeName type = grammar.type();
      String collation = tokens.accept("collate") ? grammar.types().collation() : null;
      return new Alteration.SetType(column, type, collation, grammar.optional("using"));
    }
    throw unsupported("this form of ALTER COLUMN ...");
  }
}
