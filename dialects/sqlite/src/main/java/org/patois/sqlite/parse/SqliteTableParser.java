package org.patois.sqlite.parse;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.definition.KeyParser;
import org.patois.parse.definition.TableParser;
import org.patois.syntax.Definition;
import org.patois.syntax.Literal;
import org.patois.syntax.Name;
import org.patois.syntax.OnConflict;
import org.patois.syntax.OperatorCall;
import org.patois.syntax.SortKey;
import org.patois.syntax.TypeName;

/** The productions of "CREATE TABLE" in SQLite's manual. */
public class SqliteTableParser extends TableParser {

  /** The last name after CONSTRAINT, which SQLite also gives to the checks that follow. */
  private @Nullable String lastName;

  protected SqliteTableParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  public Definition.Table table(Definition.Header header) {
    tokens.expect("(");
    elements();
    tokens.expect(")");
    boolean withoutRowId = false;
    boolean strict = false;
    for (boolean more = tokens.atName(); more; more = tokens.accept(",")) {
      if (tokens.accept("without", "rowid")) {
        withoutRowId = true;
      } else if (tokens.accept("strict")) {
        strict = true;
      } else {
        tokens.accept("without");
        throw tokens.here(SqlState.SYNTAX_ERROR.error("unknown table option: %s", tokens.name()));
      }
    }

    return new Definition.Table(header, columns, constraints, withoutRowId, strict);
  }

  /** Columns come first, and constraints need no commas between them. */
  private void elements() {
    do {
      column(tokens.name());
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

  /** The only constraint that can be added is a CHECK. */
  @Override
  public Definition.Table addition(SqlIdentifier table) {
    if (tokens.atAny("primary", "unique", "foreign")) {
      throw tokens.unexpected();
    }
    Definition.Table addition = super.addition(table);
    if (columns.isEmpty() && !(constraints.get(0) instanceof Definition.Check)) {
      throw tokens.unexpected();
    }
    return addition;
  }

  @Override
  protected void check(@Nullable String name, @Nullable String column) {
    tokens.expect("check", "(");
    Token first = tokens.peek();
    SqlNode condition = grammar.expression();
    // SQLite takes the text for a name, and so stops at the end of a quotation that starts it.
    boolean quoted =
        Set.of(Token.Kind.QUOTED, Token.Kind.BRACKETED, Token.Kind.STRING).contains(first.kind());
    constraints.add(
        new Definition.Check(
            name, column, condition, quoted ? first.value() : tokens.spanToNext(first).text()));
    tokens.expect(")");
    if (column == null) {
      // SQLite parses a conflict clause here, and ignores it.
      keys.onConflict();
    }
  }

  @Override
  protected void column(String name) {
    TypeName type = grammar.type();
    String collation = null;
    Definition.Generation generation = Definition.Generation.NONE;
    SqlNode expression = null;
    boolean virtual = false;
    lastName = null;
    while (!atColumnEnd()) {
      if (tokens.accept("constraint")) {
        lastName = tokens.name();
      } else if (tokens.at("references")) {
        reference(name);
      } else if (keys.atTiming()) {
        timeLastReference(keys.timing());
      } else if (tokens.accept("collate")) {
        collation = tokens.name();
      } else if (tokens.accept("default")) {
        if (generation == Definition.Generation.COMPUTED) {
          throw SqlState.INVALID_TABLE_DEFINITION.error("cannot use DEFAULT on a generated column");
        }
        generation = Definition.Generation.DEFAULT;
        expression = defaultValue();
      } else if (!columnConstraint(lastName, name)) {
        expression = computation();
        virtual = !tokens.accept("stored");
        if (generation != Definition.Generation.NONE
            || (virtual && !tokens.accept("virtual") && tokens.atName())) {
          throw SqlState.INVALID_TABLE_DEFINITION.error("error in generated column \"%s\"", name);
        }
        generation = Definition.Generation.COMPUTED;
      }
    }
    columns.add(
        new Definition.Column(name, type, collation, generation, expression, Map.of(), virtual));
  }

  private void reference(String column) {
    Definition.Reference reference = keys.reference(lastName, List.of(column));
    if (reference.referenced().size() > 1) {
      throw SqlState.INVALID_FOREIGN_KEY.error(
          "foreign key on %s should reference only one column of table %s",
          column, reference.table().getSimple());
    }
    constraints.add(reference);
  }

  /** The clause stands alone, and applies to the latest foreign key of any column. */
  private void timeLastReference(Definition.Timing timing) {
    for (int i = constraints.size() - 1; i >= 0; i--) {
      if (constraints.get(i) instanceof Definition.Reference reference) {
        constraints.set(i, reference.timed(timing));
        return;
      }
    }
  }

  /** A literal, a signed number, an expression in parentheses, or a word taken as text. */
  private SqlNode defaultValue() {
    Token first = tokens.peek();
    if (tokens.acceptAny("+", "-")) {
      SqlNode operand = grammar.operand();
      return first.is("-")
              && operand instanceof Literal number
              && number.kind() == Literal.Kind.NUMBER
          ? tokens.literal(Literal.Kind.NUMBER, "-" + number.content(), first)
          : new OperatorCall(first.key(), List.of(operand), tokens.span(first));
    }
    boolean text =
        tokens.isName(first)
            && !tokens.atAny("true", "false")
            && !first.key().startsWith("current_");
    return text ? tokens.literal(Literal.Kind.STRING, tokens.name(), first) : grammar.operand();
  }

  /** Its keys, and those of indexes. */
  public static class Keys extends KeyParser {
    protected Keys(Grammar grammar) {
      super(grammar);
    }

    @Override
    public Definition.Key ofTable(@Nullable String name, Definition.Uniqueness written) {
      tokens.expect("(");
      List<SortKey> parts = tokens.list(this::indexPart);
      Definition.Uniqueness uniqueness =
          written == Definition.Uniqueness.PRIMARY ? primary() : written;
      tokens.expect(")");
      return new Definition.Key(
          name,
          uniqueness,
          parts,
          null,
          onConflict(),
          false,
          Definition.Timing.IMMEDIATE,
          List.of());
    }

    @Override
    public Definition.Key ofColumn(@Nullable String name, Name column, boolean primary) {
      boolean descending = primary && !tokens.accept("asc") && tokens.accept("desc");
      List<SortKey> parts = List.of(new SortKey(column, descending, null, column.span()));
      OnConflict onConflict = onConflict();
      return new Definition.Key(
          name,
          primary ? primary() : Definition.Uniqueness.UNIQUE,
          parts,
          null,
          onConflict,
          true,
          Definition.Timing.IMMEDIATE,
          List.of());
    }

    private Definition.Uniqueness primary() {
      return tokens.accept("autoincrement")
          ? Definition.Uniqueness.PRIMARY_INCREASING
          : Definition.Uniqueness.PRIMARY;
    }

    @Override
    public @Nullable OnConflict onConflict() {
      return tokens.accept("on", "conflict") ? SqliteStatementParsers.resolution(tokens) : null;
    }

    @Override
    public SortKey indexPart() {
      Token first = tokens.peek();
      SqlNode value = tokens.at(Token.Kind.STRING) ? tokens.simpleName() : grammar.expression();
      SortKey part = grammar.queries().sortKey(collated(value, first), first);
      if (part.nullsFirst != null) {
        throw tokens.here(
            SqlState.SYNTAX_ERROR.error(
                "unsupported use of NULLS %s", part.nullsFirst ? "FIRST" : "LAST"));
      }
      return part;
    }

    /** Only DEFERRABLE INITIALLY DEFERRED defers ("SQLite Foreign Key Support", 4.2). */
    @Override
    public Definition.Timing timing() {
      if (!atTiming()) {
        return Definition.Timing.IMMEDIATE;
      }
      boolean deferrable = !tokens.accept("not");
      tokens.expect("deferrable");
      return Boolean.TRUE.equals(initially()) && deferrable
          ? Definition.Timing.DEFERRED
          : Definition.Timing.IMMEDIATE;
    }

    @Override
    protected SqlIdentifier referencedTable() {
      return tokens.simpleName();
    }

    /** SQLite parses MATCH and always applies SIMPLE. */
    @Override
    protected boolean matchesFully() {
      tokens.expectAny("full", "simple", "partial");
      return false;
    }

    @Override
    protected String event(Set<String> earlier) {
      return tokens.expectAny("delete", "update", "insert");
    }
  }
}
