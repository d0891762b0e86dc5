package org.patois.postgresql.parse;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.syntax.Definition;
import org.patois.syntax.Queries;
import org.patois.syntax.Select;

/** The INTO clause of a statement, which makes its query a CREATE TABLE AS. */
final class SelectInto {
  private Definition.@Nullable Header header;
  private SqlParserPos select = SqlParserPos.ZERO;

  /** Parses what follows INTO. The clause is null where the statement cannot have one. */
  static void read(@Nullable SelectInto into, Grammar grammar, Token select) {
    if (into == null || into.header != null) {
      throw grammar.tokens.here(misplaced());
    }
    into.select = select.pos();
    into.header = PostgresDefinitionParser.of(grammar).into();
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
    return query instanceof Queries.SetOperation compound ? leftmost(compound.left()) : query;
  }

  private static SqlError misplaced() {
    return SqlState.SYNTAX_ERROR.error("SELECT ... INTO is not allowed here");
  }
}
