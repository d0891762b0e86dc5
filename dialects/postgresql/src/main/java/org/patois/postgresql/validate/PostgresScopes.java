package org.patois.postgresql.validate;

import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.patois.error.SqlState;
import org.patois.typing.Typed;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.query.ScopeRules;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;

/** PostgreSQL's lookup of names. */
public class PostgresScopes implements ScopeRules {
  /** {@code t.f} may be the function call {@code f(t)}. */
  @Override
  public Attribute missingColumn(Range range, String name, Scope scope) {
    Typed row = new NameBinder(scope).wholeRow(range);
    SqlIdentifier written = new SqlIdentifier(range.name(), SqlParserPos.ZERO);
    Typed call = scope.binding.rules.calls().computedField(name, row, written, scope);
    if (call == null) {
      throw SqlState.UNDEFINED_COLUMN.error("column %s.%s does not exist", range.name(), name);
    }
    return new Attribute(name, call);
  }
}
