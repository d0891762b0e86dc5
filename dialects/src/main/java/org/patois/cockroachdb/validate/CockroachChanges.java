package org.patois.cockroachdb.validate;

import org.patois.validate.change.ChangeRules;

/** CockroachDB's rules for changes. */
public class CockroachChanges implements ChangeRules {
  @Override
  public boolean valuesDesireColumnTypes() {
    return true;
  }
}
