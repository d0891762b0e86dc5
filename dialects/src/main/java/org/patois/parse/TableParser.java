package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SortKey;
import org.patois.syntax.TypeName;

/** Parses the columns and constraints of CREATE TABLE, and the keys of indexes. */
final class TableParser {
  private final Grammar grammar;
  private final Tokens tokens;
  private final List<Definition.Column> columns = new ArrayList<>();
  private final List<Definition.Constraint> constraints = new ArrayList<>();

  TableParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  Definition.Table table(Definition.Header header) {
    tokens.expect("(");
    if (grammar.sqlite || !tokens.at(")")) {
      do {
        element();
      } while (tokens.accept(",") || (grammar.sqlite && atTableConstraint()));
    }
    tokens.expect(")");
    boolean withoutRowId = false;
    boolean strict = false;
    while (grammar.sqlite && tokens.atName()) {
      if (tokens.accept("without", "rowid")) {
        withoutRowId = true;
      } else if (tokens.accept("strict")) {
        strict = true;
      } else {
        tokens.accept("without");
        throw tokens.here(
            SqlState.SYNTAX_ERROR.error("unknown table option: %s", tokens.peek().value()));
      }
      tokens.accept(",");
    }
    if (tokens.atAny("inherits", "partition", "interleave", "with", "on", "using", "tablespace")) {
      throw tokens.unsupported("CREATE TABLE ... " + Ascii.toUpperCase(tokens.peek().key()));
    }
    return new Definition.Table(header, columns, constraints, withoutRowId, strict);
  }

  /** The one column or constraint that ALTER TABLE adds. */
  Definition.Table addition(SqlIdentifier table) {
    if (tokens.at("like") || (grammar.sqlite && tokens.atAny("primary", "unique", "foreign"))) {
      throw tokens.unexpected();
    }
    element();
    if (grammar.sqlite && columns.isEmpty() && !(constraints.get(0) instanceof Definition.Check)) {
      throw tokens.unexpected();
    }
    return new Definition.Table(
        new Definition.Header(table, false, false, false), columns, constraints, false, false);
  }

  private boolean atColumnEnd() {
    return tokens.atAny(",", ")", ";") || tokens.at(Token.Kind.END);
  }

  private boolean atTableConstraint() {
    return tokens.atAny("constraint", "primary", "unique", "check", "foreign")
        || (!grammar.sqlite && (tokens.at("exclude", "(") || tokens.at("exclude", "using")));
  }

  private void element() {
    if (atTableConstraint()) {
      tableConstraint(tokens.accept("constraint") ? tokens.name() : null);
    } else if (!grammar.sqlite && tokens.accept("like")) {
      constraints.add(new Definition.Like(tokens.qualifiedName(), columns.size()));
      if (tokens.atAny("including", "excluding")) {
        throw tokens.unsupported("LIKE with options");
      }
    } else if (grammar.cockroach
        && (tokens.accept("index") || tokens.accept("inverted", "index"))) {
      constraints.add(key(tokens.atName() ? tokens.name() : null, Definition.Uniqueness.NONE));
    } else if (grammar.cockroach && tokens.accept("family")) {
      // Column families only lay out storage.
      if (!tokens.at("(")) {
        tokens.label();
      }
      tokens.optionalNames();
    } else {
      new ColumnParser(tokens.name()).parse();
    }
  }

  private void tableConstraint(@Nullable String name) {
    if (tokens.accept("primary", "key")) {
      constraints.add(key(name, Definition.Uniqueness.PRIMARY));
    } else if (tokens.accept("unique")) {
      boolean named = grammar.cockroach && tokens.accept("index") && tokens.atName();
      constraints.add(key(named ? tokens.name() : name, uniqueness()));
    } else if (tokens.at("check")) {
      check(name, null);
    } else if (tokens.at("exclude")) {
      throw tokens.unsupported("EXCLUDE");
    } else {
      tokens.expect("foreign", "key");
      reference(name, tokens.parenthesizedList(tokens::name));
    }
  }

  Definition.Uniqueness uniqueness() {
    return !tokens.accept("nulls", "distinct") && tokens.accept("nulls", "not", "distinct")
        ? Definition.Uniqueness.NULLS_NOT_DISTINCT
        : Definition.Uniqueness.UNIQUE;
  }

  private Definition.Key key(@Nullable String name, Definition.Uniqueness uniqueness) {
    tokens.expect("(");
    List<SortKey> parts = tokens.list(this::keyPart);
    boolean increasing =
        grammar.sqlite
            && uniqueness == Definition.Uniqueness.PRIMARY
            && tokens.accept("autoincrement");
    tokens.expect(")");
    coveredColumns();
    return new Definition.Key(
        name,
        increasing ? Definition.Uniqueness.PRIMARY_INCREASING : uniqueness,
        parts,
        null,
        keyOptions(),
        false);
  }

  /** Columns stored in an index only make the real engine faster. */
  void coveredColumns() {
    if (!grammar.sqlite && tokens.acceptAny("include", "storing", "covering")) {
      tokens.parenthesizedList(tokens::name);
    }
  }

  private OnConflict keyOptions() {
    if (!grammar.sqlite && (tokens.at("deferrable") || tokens.at("initially", "deferred"))) {
      throw tokens.unsupported("a deferrable key");
    }
    deferred();
    return onConflict();
  }

  private OnConflict onConflict() {
    return grammar.sqlite && tokens.accept("on", "conflict")
        ? new MutationParser(grammar).resolution()
        : OnConflict.ABORT;
  }

  List<SortKey> keyParts() {
    return tokens.parenthesizedList(this::keyPart);
  }

  private SortKey keyPart() {
    Token first = tokens.peek();
    SqlNode value =
        grammar.sqlite && tokens.at(Token.Kind.STRING) ? tokens.simpleName() : grammar.expression();
    if (tokens.accept("collate")) {
      value = tokens.phrase(Form.COLLATE, new TypeParser(grammar).collation(), first, value);
    } else if (!grammar.sqlite && tokens.atName() && tokens.peek().value().endsWith("_ops")) {
      // An operator class changes which searches an index serves, not what is unique.
      tokens.next();
    }
    SortKey part = grammar.queries().sortKey(value, first);
    if (grammar.sqlite && part.nullsFirst != null) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "unsupported use of NULLS %s", part.nullsFirst ? "FIRST" : "LAST"));
    }
    return part;
  }

  private void check(@Nullable String name, @Nullable String column) {
    tokens.expect("check", "(");
    Token first = tokens.peek();
    SqlNode condition = grammar.expression();
    constraints.add(new Definition.Check(name, column, condition, tokens.textSince(first)));
    tokens.expect(")");
    if (!grammar.sqlite) {
      // No table has children.
      tokens.accept("no", "inherit");
    }
  }

  private void reference(@Nullable String name, List<String> referring) {
    tokens.expect("references");
    SqlIdentifier table = tokens.qualifiedName();
    List<String> referenced = tokens.optionalNames();
    Definition.Referral onDelete = Definition.Referral.NO_ACTION;
    Definition.Referral onUpdate = Definition.Referral.NO_ACTION;
    boolean full = false;
    while (tokens.atAny("on", "match")) {
      if (tokens.accept("match")) {
        // SQLite parses MATCH and always applies SIMPLE.
        full = tokens.expectAny("full", "simple").equals("full") && !grammar.sqlite;
      } else if (tokens.accept("on", "delete")) {
        onDelete = referral();
      } else {
        tokens.expect("on", "update");
        onUpdate = referral();
      }
    }
    constraints.add(
        new Definition.Reference(
            name, referring, table, referenced, onDelete, onUpdate, full, deferred()));
  }

  private Definition.Referral referral() {
    if (tokens.accept("no", "action")) {
      return Definition.Referral.NO_ACTION;
    }
    String words =
        tokens.accept("set")
            ? "set_" + tokens.expectAny("null", "default")
            : tokens.expectAny("restrict", "cascade");
    if (!grammar.sqlite && tokens.at("(")) {
      throw tokens.unsupported("a list of columns after SET NULL or SET DEFAULT");
    }
    return Definition.Referral.valueOf(Ascii.toUpperCase(words));
  }

  private boolean deferred() {
    boolean never = tokens.accept("not", "deferrable");
    tokens.accept("deferrable");
    return tokens.accept("initially")
        && tokens.expectAny("deferred", "immediate").equals("deferred")
        && !never;
  }

  /** Reads one column, and adds its constraints to the table's. */
  private final class ColumnParser {
    private final String name;
    private @Nullable String collation;
    private Definition.Generation generation = Definition.Generation.NONE;
    private @Nullable SqlNode expression;
    private Map<String, Long> sequenceOptions = Map.of();
    private @Nullable Boolean required;

    ColumnParser(String name) {
      this.name = name;
    }

    void parse() {
      TypeName type = grammar.type();
      while (!atColumnEnd()) {
        String constraint = tokens.accept("constraint") ? tokens.name() : null;
        if (!(grammar.sqlite && (atColumnEnd() || tokens.at("constraint")))
            && !constraint(constraint)) {
          property();
        }
      }
      columns.add(
          new Definition.Column(name, type, collation, generation, expression, sequenceOptions));
    }

    private boolean constraint(@Nullable String constraint) {
      Token first = tokens.peek();
      if (tokens.accept("not", "null")) {
        declare(true, first);
        constraints.add(new Definition.NotNull(name, onConflict()));
      } else if (tokens.accept("null")) {
        declare(false, first);
        onConflict();
      } else if (tokens.accept("primary", "key") || tokens.accept("unique")) {
        Definition.Uniqueness uniqueness =
            first.is("primary") ? Definition.Uniqueness.PRIMARY : uniqueness();
        boolean descending = grammar.sqlite && !tokens.accept("asc") && tokens.accept("desc");
        SortKey part =
            new SortKey(new SqlIdentifier(name, first.pos()), descending, null, tokens.span(first));
        OnConflict onConflict = keyOptions();
        if (first.is("primary") && grammar.sqlite && tokens.accept("autoincrement")) {
          uniqueness = Definition.Uniqueness.PRIMARY_INCREASING;
        }
        constraints.add(
            new Definition.Key(constraint, uniqueness, List.of(part), null, onConflict, true));
      } else if (tokens.at("check")) {
        check(constraint, name);
      } else if (tokens.at("references")) {
        reference(constraint, List.of(name));
      } else {
        return false;
      }
      return true;
    }

    private void declare(boolean notNull, Token first) {
      if (required != null && required != notNull && !grammar.sqlite) {
        throw SqlState.SYNTAX_ERROR
            .error("conflicting NULL/NOT NULL declarations for column \"%s\"", name)
            .at(first.line(), first.column());
      }
      required = notNull;
    }

    private void property() {
      if (tokens.accept("collate")) {
        if (collation != null && !grammar.sqlite) {
          throw tokens.error(Problem.MULTIPLE_COLLATE, name);
        }
        collation = new TypeParser(grammar).collation();
      } else if (!grammar.sqlite && tokens.atAny("compression", "storage")) {
        throw tokens.unsupported(Ascii.toUpperCase(tokens.peek().key()));
      } else if (generation != Definition.Generation.NONE && !grammar.sqlite) {
        throw tokens.atAny("default", "generated")
            ? tokens.here(
                SqlState.SYNTAX_ERROR.error(
                    "multiple default values specified for column \"%s\"", name))
            : tokens.unexpected();
      } else if (tokens.accept("default")) {
        generation = Definition.Generation.DEFAULT;
        expression = grammar.sqlite ? sqliteDefault() : grammar.restrictedExpression();
      } else if (!grammar.sqlite && tokens.accept("generated", "by", "default", "as", "identity")) {
        identity(Definition.Generation.IDENTITY_BY_DEFAULT);
      } else if (!grammar.sqlite && tokens.accept("generated", "always", "as", "identity")) {
        identity(Definition.Generation.IDENTITY_ALWAYS);
      } else {
        tokens.accept("generated", "always");
        tokens.expect("as");
        generation = Definition.Generation.COMPUTED;
        expression = tokens.parenthesized(grammar::expression);
        if (!tokens.accept("stored")
            && !(grammar.sqlite && (tokens.accept("virtual") || !tokens.atName()))) {
          throw tokens.unexpected();
        }
      }
    }

    private void identity(Definition.Generation kind) {
      generation = kind;
      if (tokens.at("(")) {
        sequenceOptions = tokens.parenthesized(new DefinitionParser(grammar)::sequenceOptions);
      }
    }

    /** A literal, a signed number, an expression in parentheses, or a word taken as text. */
    private SqlNode sqliteDefault() {
      Token first = tokens.peek();
      if (tokens.atAny("+", "-")) {
        return grammar.restrictedExpression();
      }
      boolean text =
          tokens.isName(first)
              && !tokens.atAny("true", "false")
              && !first.key().startsWith("current_");
      return text
          ? tokens.phrase(Form.STRING, tokens.name(), first)
          : new OperandParser(grammar).operand();
    }
  }
}
