package org.patois.parse.definition;

import com.google.common.base.Ascii;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.Alteration;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.SortKey;

/** Parses CREATE, ALTER and DROP. Each of the public methods starts after that word. */
public abstract class DefinitionParser extends Parser {
  protected DefinitionParser(Grammar grammar) {
    super(grammar);
  }

  public abstract Definition create();

  public abstract Command.Body alter();

  public abstract Definition drop();

  /** Parses the word for a kind of object, which must be one of some. */
  protected Definition.Kind kind(String verb, String... kinds) {
    if (tokens.atAny(kinds)) {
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

  /** As {@link #kind}, after words such as TEMPORARY, which an index cannot have. */
  protected final Definition.Kind createdKind(String... kinds) {
    if (tokens.at("index")) {
      throw tokens.unexpected();
    }
    return kind("CREATE", kinds);
  }

  protected Definition.Header header(boolean temporary, boolean orReplace) {
    boolean ifNotExists = tokens.accept("if", "not", "exists");
    return new Definition.Header(tokens.qualifiedName(), temporary, ifNotExists, orReplace);
  }

  /** Parses AS and the query of a view. */
  protected final Definition.View viewQuery(Definition.Header header, List<String> columns) {
    tokens.expect("as");
    int start = tokens.mark();
    int parameters = tokens.swapParameterCount(0);
    SqlNode query = grammar.query();
    if (tokens.swapParameterCount(parameters) > 0) {
      throw SqlState.UNDEFINED_PARAMETER.error("parameters are not allowed in views");
    }
    return new Definition.View(
        header, columns, query, wordsSince(start), Definition.CheckOption.NONE);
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

  /** Parses the WHERE of an index, if it has one. */
  protected final Definition.Key indexKey(
      @Nullable String name,
      Definition.Uniqueness uniqueness,
      List<SortKey> parts,
      List<String> included) {
    return new Definition.Key(
        name,
        uniqueness,
        parts,
        grammar.optional("where"),
        null,
        false,
        Definition.Timing.IMMEDIATE,
        included);
  }

  /** Parses what follows the RENAME of ALTER TABLE. */
  protected final Alteration.Action rename() {
    if (tokens.accept("to")) {
      return new Alteration.RenameTable(tokens.name());
    }
    tokens.accept("column");
    String column = tokens.name();
    tokens.expect("to");
    return new Alteration.RenameColumn(column, tokens.name());
  }

  protected final Alteration alteration(
      SqlIdentifier table, boolean ifExists, List<Alteration.Action> actions) {
    if (tokens.at("not", "valid")) {
      throw tokens.unsupported("NOT VALID");
    }
    return new Alteration(table, ifExists, actions);
  }
}
