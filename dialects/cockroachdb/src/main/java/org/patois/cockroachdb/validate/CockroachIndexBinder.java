package org.patois.cockroachdb.validate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.postgresql.validate.StaticDefinitions;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.validate.Binding;
import org.patois.validate.definition.IndexBinder;

/** CockroachDB's keys and indexes. */
final class CockroachIndexBinder extends IndexBinder {
  CockroachIndexBinder(Binding binding, TableDefinition table) {
    super(binding, table);
  }

  @Override
  protected boolean equalKeysShareIndex() {
    return false;
  }

  @Override
  protected void checkMethod(Definition.Index syntax, Index index) {
    StaticDefinitions.requireKnownMethod(syntax.method());
  }

  /** Arrays have no encoding as keys, and JSONB only that of an inverted index. */
  @Override
  protected void checkParts(Definition.Key key, List<Key> parts) {
    boolean unique = key.uniqueness() != Definition.Uniqueness.NONE;
    List<Field> refused = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      DataType type = Exprs.typeOf(parts.get(i).value());
      if (type.isArray() || (type.name().equals("jsonb") && unique)) {
        refused.add(new Field(key.parts().get(i).value().toString(), type));
      }
    }
    if (!refused.isEmpty()) {
      throw notIndexable(refused);
    }
  }

  private static SqlError notIndexable(List<Field> columns) {
    return columns.size() == 1
        ? SqlState.FEATURE_NOT_SUPPORTED.error(
            "column %s is of type %s and thus is not indexable",
            columns.get(0).name(), columns.get(0).type())
        : SqlState.FEATURE_NOT_SUPPORTED.error(
            "the following columns are not indexable due to their type: %s",
            columns.stream()
                .map(column -> column.name() + " (type " + column.type() + ")")
                .collect(Collectors.joining(", ")));
  }
}
