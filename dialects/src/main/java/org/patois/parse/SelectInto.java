package org.patois.parse;

import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.syntax.Select;

/** The INTO clause of a statement, which makes its query a CREATE TABLE AS. */
final class SelectInto {
  private Definition.@Nullable Header header;
  private SqlParserPos select = SqlParserPos.ZERO;

  /** Reads the clause, if it is next, for the SELECT that starts at a token. */
  static void accept(Grammar grammar, Token first) {
    if (grammar.sqlite || grammar.cockroach || !grammar.tokens.accept("into")) {
      return;
    }
    SelectInto into = grammar.into;
    if (into == null || into.header != null) {
      throw grammar.tokens.here(misplaced());
    }
    into.select = first.pos();
    into.header = new DefinitionParser(grammar).into();
  }

  /** The table that a whole query creates; null if it has no INTO. */
  @Nullable Definition table(SqlNode query) {
    if (header == null) {
      return null;
    } else if (!(leftmost(query) instanceof Select first
        && first.getParserPosition().equals(select))) {
      throw misplaced().at(select.getLineNum(), select.getColumnNum());
    }
    return new Definition.TableAs(header, List.of(), query, true);
  }

  private static SqlNode leftmost(SqlNode query) {
    if (query instanceof SqlWith with) {
      return leftmost(with.body);
    } else if (query instanceof SqlOrderBy tail) {
      return leftmost(tail.query);
    }
    return Set.of(Form.UNION, Form.INTERSECT, Form.EXCEPT).contains(Form.of(query))
        ? leftmost(((Phrase) query).get(0))
        : query;
  }

  private static SqlError misplaced() {
    return SqlState.SYNTAX_ERROR.error("SELECT ... INTO is not allowed here");
  }
}
