package org.patois.engine;

import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.validate.DialectValidator;

/** One statement of one connection, with the plan that it last ran under. */
public final class ParsedStatement {
  final SqlNode syntax;
  @Nullable CompiledPlan plan;

  ParsedStatement(SqlNode syntax) {
    this.syntax = syntax;
  }

  public SqlNode syntax() {
    return syntax;
  }

  /** Whether running it may change the database. */
  boolean writes() {

    return DialectValidator.modifies(syntax);
  }
}
