package org.patois.sqlite.validate;

import org.patois.catalog.TableDefinition;
import org.patois.syntax.Mutation;
import org.patois.validate.Binding;
import org.patois.validate.change.Arbiters;
import org.patois.validate.change.Assignments;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.change.MutationBinder;
import org.patois.validate.change.Target;
import org.patois.validate.scope.Scope;

/** SQLite's rules for changes. */
public class SqliteChanges implements ChangeRules {
  @Override
  public MutationBinder binder(Scope outer, Mutation mutation) {
    return new SqliteMutationBinder(outer, mutation);
  }

  @Override
  public Assignments assignments(Target target, Binding binding) {
    return new SqliteAssignments(target, binding, false);
  }

  @Override
  public Arbiters arbiters(Scope scope, TableDefinition table, Mutation.Upsert upsert) {
    return new SqliteArbiters(scope, table, upsert);
  }
}
