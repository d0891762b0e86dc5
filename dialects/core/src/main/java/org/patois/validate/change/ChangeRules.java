package org.patois.validate.change;

import org.patois.catalog.TableDefinition;
import org.patois.syntax.Mutation;
import org.patois.validate.Binding;
import org.patois.validate.scope.Scope;

/** Where engines differ in INSERT, UPDATE, DELETE and MERGE. */
public interface ChangeRules {
  default MutationBinder binder(Scope outer, Mutation mutation) {
    return new MutationBinder(outer, mutation);
  }

  default Assignments assignments(Target target, Binding binding) {
    return new Assignments(target, binding);
  }

  default Arbiters arbiters(Scope scope, TableDefinition table, Mutation.Upsert upsert) {
    return new Arbiters(scope, table, upsert);
  }
}
