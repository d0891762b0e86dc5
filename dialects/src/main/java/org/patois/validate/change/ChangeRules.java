package org.patois.validate.change;

import org.patois.syntax.Mutation;
import org.patois.validate.scope.Scope;

/** Where engines differ in changes. */
public interface ChangeRules {
  default MutationBinder binder(Scope outer, Mutation mutation) {
    return new MutationBinder(outer, mutation);
  }
}
