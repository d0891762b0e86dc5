package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.OnConflict;
import org.patois.syntax.Phrase;
import org.patois.syntax.TypeName;

/** Parses the columns and constraints of CREATE TABLE. */
final class TableParser {
  private final Grammar grammar;
  private final Tokens tokens;
  private final List<Definition.Column> columns = new ArrayList<>();
  private final List<Definition.Constraint> constraints = new ArrayList<>();

  private final KeyParser keys;

  /** The last name after CONSTRAINT, which SQLite also gives to the checks that follow. */
  private @Nullable String lastName;

  TableParser(Grammar grammar) {
    this.keys = new KeyParser(grammar);
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  Definition.Table table(Definition.Header header) {
    tokens.expect("(");
    if (grammar.sqlite) {
      sqliteElements();
    } else if (!tokens.at(")")) {
      do {
        element();
        // A new table has no rows to leave unchecked.
        tokens.accept("not", "valid");
      } while (tokens.accept(","));
    }
    tokens.expect(")");
    boolean withoutRowId = false;
    boolean strict = false;
    for (boolean more = grammar.sqlite && tokens.atName(); more; more = tokens.accept(",")) {
      if (tokens.accept("without", "rowid")) {
        withoutRowId = true;
      } else if (tokens.accept("strict")) {
        strict = true;
      } else {
        tokens.accept("without");
        throw tokens.here(SqlState.SYNTAX_ERROR.error("unknown table option: %s", tokens.name()));
      }
    }
    refuseOptions(grammar);
    return new Definition.Table(header, columns, constraints, withoutRowId, strict);
  }

  /** Skips the options that say what holds of every table, and refuses the others. */
  static void refuseOptions(Grammar grammar) {
    Tokens tokens = grammar.tokens;
    if (!grammar.sqlite) {
      tokens.accept("without", "oids");
      tokens.accept("on", "commit", "preserve", "rows");
      if (tokens.atAny(
          "inherits", "partition", "interleave", "with", "on", "of", "using", "tablespace")) {
        throw tokens.unsupported("CREATE TABLE ... " + Ascii.toUpperCase(tokens.peek().key()));
      }
    }
  }

  /** Columns come first, and constraints need no commas between them. */
  private void sqliteElements() {
    do {
      new ColumnParser(tokens.name()).parse();
      if (!tokens.accept(",")) {
        return;
      }
    } while (!atTableConstraint());
    while (true) {
      if (tokens.accept("constraint")) {
        lastName = tokens.name();
      } else {
        tableConstraint(lastName);
      }
      if (tokens.accept(",")) {
        lastName = null;
      } else if (!atTableConstraint()) {
        return;
      }
    }
  }

  private void like() {
    SqlIdentifier table = tokens.qualifiedName();
    Set<Definition.Copied> including = EnumSet.noneOf(Definition.Copied.class);
    while (tokens.atAny("including", "excluding")) {
      boolean adds = tokens.next().is("including");
      String word =
          Ascii.toUpperCase(
              tokens.expectAny(
                  "all",
                  "comments",
                  "compression",
                  "constraints",
                  "defaults",
                  "generated",
                  "identity",
                  "indexes",
                  "statistics",
                  "storage"));
      Set<Definition.Copied> parts =
          word.equals("ALL")
              ? EnumSet.allOf(Definition.Copied.class)
              : Set.of(Definition.Copied.valueOf(word));
      if (adds) {
        including.addAll(parts);
      } else {
        including.removeAll(parts);
      }
    }
    constraints.add(new Definition.Like(table, columns.size(), including));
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
      like();
    } else if (grammar.cockroach
        && (tokens.accept("index") || tokens.accept("inverted", "index"))) {
      constraints.add(
          keys.ofTable(tokens.atName() ? tokens.name() : null, Definition.Uniqueness.NONE));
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
      constraints.add(keys.ofTable(name, Definition.Uniqueness.PRIMARY));
    } else if (tokens.accept("unique")) {
      boolean named = grammar.cockroach && tokens.accept("index") && tokens.atName();
      constraints.add(keys.ofTable(named ? tokens.name() : name, keys.uniqueness()));
    } else if (tokens.at("check")) {
      check(name, null);
      // SQLite parses a conflict clause here, and ignores it.
      keys.onConflict();
      if (!grammar.sqlite && keys.timing() != Definition.Timing.IMMEDIATE) {
        throw SqlState.FEATURE_NOT_SUPPORTED.error("CHECK constraints cannot be marked DEFERRABLE");
      }
    } else if (tokens.at("exclude")) {
      throw tokens.unsupported("EXCLUDE");
    } else {
      tokens.expect("foreign", "key");
      constraints.add(keys.reference(name, tokens.parenthesizedList(tokens::name)));
    }
  }

  private void check(@Nullable String name, @Nullable String column) {
    tokens.expect("check", "(");
    Token first = tokens.peek();
    SqlNode condition = grammar.expression();
    // SQLite takes the text for a name, and so stops at the end of a quotation that starts it.
    boolean quoted =
        grammar.sqlite
            && Set.of(Token.Kind.QUOTED, Token.Kind.BRACKETED, Token.Kind.STRING)
                .contains(first.kind());
    constraints.add(
        new Definition.Check(
            name, column, condition, quoted ? first.value() : tokens.textSince(first)));
    tokens.expect(")");
    if (!grammar.sqlite) {
      // No table has children.
      tokens.accept("no", "inherit");
    }
  }

  /** Reads one column, and adds its constraints to the table's. */
  private final class ColumnParser {
    private final String name;
    private @Nullable String collation;
    private Definition.Generation generation = Definition.Generation.NONE;
    private @Nullable SqlNode expression;
    private Map<String, Long> sequenceOptions = Map.of();
    private @Nullable Boolean required;
    private boolean virtual;

    ColumnParser(String name) {
      this.name = name;
    }

    void parse() {
      TypeName type = grammar.type();
      lastName = null;
      if (!grammar.sqlite && type.word().matches("(small|big)?serial[248]?")) {
        required = true;
      }
      while (!atColumnEnd()) {
        lastName = tokens.accept("constraint") ? tokens.name() : grammar.sqlite ? lastName : null;
        if (!(grammar.sqlite && (atColumnEnd() || tokens.at("constraint")))
            && !constraint(lastName)) {
          property();
        }
      }
      columns.add(
          new Definition.Column(
              name, type, collation, generation, expression, sequenceOptions, virtual));
    }

    private boolean constraint(@Nullable String constraint) {
      Token first = tokens.peek();
      if (tokens.accept("not", "null")) {
        declare(true, first);
        constraints.add(
            new Definition.NotNull(
                name, Objects.requireNonNullElse(keys.onConflict(), OnConflict.ABORT)));
      } else if (tokens.accept("null")) {
        declare(false, first);
        keys.onConflict();
      } else if (tokens.accept("primary", "key") || tokens.accept("unique")) {
        constraints.add(keys.ofColumn(constraint, name, first));
      } else if (tokens.at("check")) {
        check(constraint, name);
      } else if (tokens.at("references")) {
        Definition.Reference reference = keys.reference(constraint, List.of(name));
        if (grammar.sqlite && reference.referenced().size() > 1) {
          throw SqlState.INVALID_FOREIGN_KEY.error(
              "foreign key on %s should reference only one column of table %s",
              name, reference.table().getSimple());
        }
        constraints.add(reference);
      } else if (grammar.sqlite && keys.atTiming()) {
        timeLastReference(keys.timing());
      } else {
        return false;
      }
      return true;
    }

    /** In SQLite the clause stands alone, and applies to the latest foreign key of any column. */
    private void timeLastReference(Definition.Timing timing) {
      for (int i = constraints.size() - 1; i >= 0; i--) {
        if (constraints.get(i) instanceof Definition.Reference reference) {
          constraints.set(i, reference.timed(timing));
          return;
        }
      }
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
        if (generation == Definition.Generation.COMPUTED) {
          throw SqlState.INVALID_TABLE_DEFINITION.error("cannot use DEFAULT on a generated column");
        }
        generation = Definition.Generation.DEFAULT;
        expression = grammar.sqlite ? sqliteDefault() : grammar.restrictedExpression();
      } else if (!grammar.sqlite && tokens.accept("generated", "by", "default", "as", "identity")) {
        identity(Definition.Generation.IDENTITY_BY_DEFAULT);
      } else if (!grammar.sqlite && tokens.accept("generated", "always", "as", "identity")) {
        identity(Definition.Generation.IDENTITY_ALWAYS);
      } else {
        computed();
      }
    }

    private void computed() {
      tokens.accept("generated", "always");
      tokens.expect("as");
      expression = tokens.parenthesized(grammar::expression);
      virtual = !tokens.accept("stored");
      if (virtual && !grammar.sqlite) {
        throw tokens.unexpected();
      } else if (generation != Definition.Generation.NONE
          || (virtual && !tokens.accept("virtual") && tokens.atName())) {
        throw SqlState.INVALID_TABLE_DEFINITION.error("error in generated column \"%s\"", name);
      }
      generation = Definition.Generation.COMPUTED;
    }

    private void identity(Definition.Generation kind) {
      generation = kind;
      declare(true, tokens.peek());
      if (tokens.at("(")) {
        sequenceOptions = tokens.parenthesized(new DefinitionParser(grammar)::sequenceOptions);
      }
      if (sequenceOptions.containsKey("bytes")) {
        throw SqlState.SYNTAX_ERROR.error("conflicting or redundant options");
      }
    }

    /** A literal, a signed number, an expression in parentheses, or a word taken as text. */
    private SqlNode sqliteDefault() {
      Token first = tokens.peek();
      if (tokens.acceptAny("+", "-")) {
        SqlNode operand = new OperandParser(grammar).operand();
        return first.is("-") && operand instanceof Phrase number && number.form() == Form.NUMBER
            ? tokens.phrase(Form.NUMBER, "-" + number.word(), first)
            : tokens.phrase(Form.OPERATOR, first.key(), first, operand);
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
