package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.Tokens;
import org.patois.parse.definition.TableParser;
import org.patois.syntax.Definition;
import org.patois.syntax.TypeName;

/** The productions of "CREATE TABLE" in PostgreSQL's manual, except for its keys. */
public class PostgresTableParser extends TableParser {
  /** Whether the column that is being read is NOT NULL; null until something says. */
  private @Nullable Boolean required;

  protected PostgresTableParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  public Definition.Table table(Definition.Header header) {
    tokens.expect("(");
    if (!tokens.at(")")) {
      do {
        element();
        // A new table has no rows to leave unchecked.
        tokens.accept("not", "valid");
      } while (tokens.accept(","));
    }
    tokens.expect(")");
    refuseOptions(tokens);
    return new Definition.Table(header, columns, constraints, false, false);
  }

  /** Skips the options that say what holds of every table, and refuses the others. */
  static void refuseOptions(Tokens tokens) {
    tokens.accept("without", "oids");
    tokens.accept("on", "commit", "preserve", "rows");
    if (tokens.atAny(
        "inherits", "partition", "interleave", "with", "on", "of", "using", "tablespace")) {
      throw tokens.unsupported("CREATE TABLE ... " + Ascii.toUpperCase(tokens.peek().key()));
    }
  }

  @Override
  protected boolean atTableConstraint() {
    return super.atTableConstraint() || tokens.at("exclude", "(") || tokens.at("exclude", "using");
  }

  @Override
  protected void element() {
    if (tokens.accept("like")) {
      like();
    } else {
      super.element();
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

  @Override
  protected void check(@Nullable String name, @Nullable String column) {
    tokens.expect("check", "(");
    Token first = tokens.peek();
    constraints.add(
        new Definition.Check(name, column, grammar.expression(), tokens.spanToNext(first).text()));
    tokens.expect(")");
    // No table has children.
    tokens.accept("no", "inherit");
    if (column == null && keys.timing() != Definition.Timing.IMMEDIATE) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error("CHECK constraints cannot be marked DEFERRABLE");
    }
  }

  @Override
  protected void column(String name) {
    TypeName type = grammar.type();
    String collation = null;
    Definition.Generation generation = Definition.Generation.NONE;
    SqlNode expression = null;
    Map<String, Long> sequenceOptions = Map.of();
    required = type.name().matches("(small|big)?serial[248]?") ? true : null;
    while (!atColumnEnd()) {
      String constraint = tokens.accept("constraint") ? tokens.name() : null;
      if (tokens.at("not", "null") || tokens.at("null")) {
        declare(name, tokens.at("not"));
      }
      if (columnConstraint(constraint, name)) {
        continue;
      } else if (tokens.accept("collate")) {
        if (collation != null) {
          throw tokens.error(Problem.MULTIPLE_COLLATE, name);
        }
        collation = grammar.types().collation();
        continue;
      }
      generation = generation(name, generation);
      switch (generation) {
        case DEFAULT -> expression = PostgresOperatorParser.restrictedExpression(grammar);
        case COMPUTED -> {
          expression = computation();
          tokens.expect("stored");
        }
        default -> sequenceOptions = identity(name);
      }
    }
    columns.add(
        new Definition.Column(
            name, type, collation, generation, expression, sequenceOptions, false));
  }

  /** Parses the words that say how a column gets its value, of which it may have one set. */
  private Definition.Generation generation(String column, Definition.Generation earlier) {
    if (tokens.atAny("compression", "storage")) {
      throw tokens.unsupported(Ascii.toUpperCase(tokens.peek().key()));
    } else if (earlier != Definition.Generation.NONE) {
      throw tokens.atAny("default", "generated")
          ? tokens.here(
              SqlState.SYNTAX_ERROR.error(
                  "multiple default values specified for column \"%s\"", column))
          : tokens.unexpected();
    } else if (tokens.accept("default")) {
      return Definition.Generation.DEFAULT;
    } else if (tokens.accept("generated", "by", "default", "as", "identity")) {
      return Definition.Generation.IDENTITY_BY_DEFAULT;
    }
    return tokens.accept("generated", "always", "as", "identity")
        ? Definition.Generation.IDENTITY_ALWAYS
        : Definition.Generation.COMPUTED;
  }

  private Map<String, Long> identity(String column) {
    declare(column, true);
    Map<String, Long> options =
        tokens.at("(")
            ? tokens.parenthesized(PostgresDefinitionParser.of(grammar)::sequenceOptions)
            : Map.of();
    if (options.containsKey("bytes")) {
      throw SqlState.SYNTAX_ERROR.error("conflicting or redundant options");
    }
    return options;
  }

  private void declare(String column, boolean notNull) {
    if (required != null && required != notNull) {
      throw tokens.here(
          SqlState.SYNTAX_ERROR.error(
              "conflicting NULL/NOT NULL declarations for column \"%s\"", column));
    }
    required = notNull;
  }
}
