package org.patois.postgresql.validate;

import org.patois.validate.change.ChangeRules;

/** PostgreSQL's rules for changes. */
public class PostgresChanges implements ChangeRules {
  /** See "Updatable Views" under CREATE VIEW in the manual. */
  @Override
  public boolean viewsAreUpdatable() {
    return true;
  }

  @Override
  public boolean expandsStarsInValues() {
    return true;
  }

  @Override
  public boolean bareNamesReachExcluded() {
    return true;
  }
}
