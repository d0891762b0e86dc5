package org.patois.cockroachdb.parse;

import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.change.MutationParser;
import org.patois.parse.definition.CommandParser;
import org.patois.parse.definition.TableParser;
import org.patois.parse.query.FromParser;
import org.patois.parse.query.QueryParser;
import org.patois.postgresql.parse.PostgresDefinitionParser;
import org.patois.postgresql.parse.PostgresForms;
import org.patois.postgresql.parse.PostgresKeyParser;
import org.patois.postgresql.parse.PostgresOperandParser;
import org.patois.postgresql.parse.PostgresOperatorParser;
import org.patois.postgresql.parse.PostgresPrinter;
import org.patois.postgresql.parse.PostgresSyntax;
import org.patois.postgresql.parse.PostgresTypeParser;
import org.patois.profile.Profile;
import org.patois.syntax.Printer;

/** CockroachDB's grammar, as what it adds to PostgreSQL's and what it lacks of it. */
public class CockroachSyntax extends PostgresSyntax {

  @Override
  public @Nullable Form form(String keyword) {
    return switch (keyword) {
      case "if" -> PostgresForms.conditional(3, 3);
      case "ifnull" -> PostgresForms.conditional(2, 2);
      case "iferror" -> PostgresForms.conditional(2, 3);
      case "iserror" -> PostgresForms.conditional(1, 2);
      case "annotate_type" -> CockroachExpressionParsers::annotation;
      case "extract", "extract_duration" -> CockroachExpressionParsers::extract;
      case "position" -> CockroachExpressionParsers::position;
      case "substring" -> PostgresForms.of((forms, first) -> forms.substring(first, false));
      default -> PostgresForms.startsJsonOrXml(keyword) ? null : super.form(keyword);
    };
  }

  @Override
  protected PostgresOperatorParser operators(Grammar grammar) {
    return new CockroachExpressionParsers.Operators(grammar);
  }

  @Override
  protected PostgresOperandParser operands(Grammar grammar) {
    return new CockroachExpressionParsers.Operands(grammar);
  }

  @Override
  protected PostgresTypeParser types(Grammar grammar) {
    return new PostgresTypeParser(grammar) {

      @Override
      protected boolean ignoresSetOf() {
        return false;
      }
    };
  }

  @Override
  protected QueryParser queries(Grammar grammar) {
    return new CockroachStatementParsers.Selects(grammar);
  }

  @Override
  protected FromParser from(Grammar grammar) {
    return new CockroachStatementParsers.From(grammar);
  }

  @Override
  protected MutationParser mutations(Grammar grammar) {
    return new CockroachStatementParsers.Mutations(grammar);
  }

  @Override
  protected PostgresDefinitionParser definitions(Grammar grammar) {
    return new CockroachDefinitionParser(grammar);
  }

  @Override
  protected TableParser tables(Grammar grammar) {
    return new CockroachDefinitionParser.Tables(grammar);
  }

  @Override
  protected PostgresKeyParser keys(Grammar grammar) {
    return new CockroachDefinitionParser.Keys(grammar);
  }

  @Override
  protected CommandParser commands(Grammar grammar) {
    return new CockroachStatementParsers.Commands(grammar);
  }

  @Override
  protected Printer printer(Profile profile) {
    return new PostgresPrinter(profile) {

      @Override
      protected String function(String name) {
        if (name.startsWith("information_schema.")) {
          return "information_schema." + super.function(name.substring(name.indexOf('.') + 1));
        }
        return name.matches("if|ifnull|iferror|iserror|annotate_type")
            ? quotedName(name)
            : super.function(name);
      }

      @Override
      protected String hintBeforeAlias(@Nullable String index) {
        return index == null ? "" : "@" + name(index);
      }
    };
  }
}
