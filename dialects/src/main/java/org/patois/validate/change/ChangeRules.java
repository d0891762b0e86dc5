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

  /** Whether a change of a simple view changes its table. */
  default boolean viewsAreUpdatable() {
    return false;
  }

  /** Whether {@code t.*} and {@code (row).*} stand for several values of a row. */
  default boolean expandsStarsInValues() {
    return false;
  }

  /** Whether a column's type guides the typing of the value that INSERT gives it. */
  default boolean valuesDesireColumnTypes() {
    return false;
  }

  /** Whether DO UPDATE finds a bare name in the excluded row too, which makes it ambiguous. */
  default boolean bareNamesReachExcluded() {
    return false;
  }

  /** Whether a VALUES of one row may call a function that returns a set. */
  default boolean singleRowMayReturnSets() {
    return true;
  }

  /** Whether UPDATE may set a column twice. */
  default boolean lastAssignmentWins() {
    return false;
  }

  /** Whether {@code SET (a) = 1} is allowed, with a plain value in place of a row. */
  default boolean assignsValueToList() {
    return false;
  }
}
