package org.patois.postgresql.validate;

import org.patois.validate.BindingRules;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.definition.DefinitionRules;

/** PostgreSQL's steps of validation. */
public class PostgresBindingRules extends BindingRules {
  @Override
  public ChangeRules changes() {
    return new PostgresChanges();
  }

  @Override
  public DefinitionRules definitions() {
    return new PostgresDefinitions();
  }
}
