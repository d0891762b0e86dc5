package org.patois.cockroachdb.validate;

import org.patois.catalog.TableDefinition;
import org.patois.postgresql.validate.StaticDefinitions;
import org.patois.validate.Binding;
import org.patois.validate.definition.IndexBinder;

/** CockroachDB's rules for definitions. */
public class CockroachDefinitions extends StaticDefinitions {
  @Override
  public IndexBinder indexes(Binding binding, TableDefinition table) {
    return new CockroachIndexBinder(binding, table);
  }
}
