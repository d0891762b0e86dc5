package org.patois.cockroachdb.validate;

import org.patois.validate.BindingRules;
import org.patois.validate.change.ChangeRules;
import org.patois.validate.definition.DefinitionRules;

/** CockroachDB's steps of validation. */
public class CockroachBindingRules extends BindingRules {
  @Override
  public ChangeRules changes() {
    return new CockroachChanges();
  }

  @Override
  public DefinitionRules definitions() {
    return new CockroachDefinitions();
  }
}
