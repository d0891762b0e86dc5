package org.patois.cockroachdb.validate;

import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.query.JoinRules;
import org.patois.validate.query.ScopeRules;
import org.patois.validate.scope.Scope;

/** CockroachDB's lookup of names, and the column that USING merges. */
public class CockroachScopes implements ScopeRules, JoinRules {
  /** A table's name is no value, though the name of a function that gives one value is. */
  @Override
  public @Nullable Typed notAColumn(SqlIdentifier name, Scope scope) {
    Typed row = ScopeRules.super.notAColumn(name, scope);
    return row != null && row.type().isRow() ? null : row;
  }

  @Override
  public boolean isImpliedIndex(String name) {
    return name.equals("primary");
  }

  /** One side is kept as it is, and the two need only be comparable. */
  @Override
  public Typed oneValue(Typed left, Typed right, JoinRelType type, Typing typing) {
    if (left.type().category() != right.type().category()) {
      return JoinRules.super.oneValue(left, right, type, typing);
    }
    return type == JoinRelType.RIGHT ? right : left;
  }
}
