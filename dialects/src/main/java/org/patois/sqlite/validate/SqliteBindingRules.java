package org.patois.sqlite.validate;

import org.patois.validate.BindingRules;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.definition.DefinitionRules;

/** SQLite's steps of validation. */
public class SqliteBindingRules extends BindingRules {
  @Override
  public ChangeRules changes() {
    return new SqliteChanges();
  }

  @Override
  public DefinitionRules definitions() {
    return new SqliteDefinitions();
  }
}
