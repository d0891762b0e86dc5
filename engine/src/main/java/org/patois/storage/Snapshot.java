package org.patois.storage;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.patois.catalog.Catalog;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;

/** A whole database at one moment: its definitions, and the rows of each table. */
public record Snapshot(Catalog catalog, Map<SchemaObject.Identity, TableData> tables) {
  public static final Snapshot EMPTY = new Snapshot(Catalog.EMPTY, Map.of());

  public TableData table(TableDefinition definition) {
    return requireNonNull(tables.get(definition.identity()));
  }

  public Snapshot with(Collection<TableData> changed) {
    Map<SchemaObject.Identity, TableData> next = new HashMap<>(tables);
    changed.forEach(table -> next.put(table.definition().identity(), table));
    return new Snapshot(catalog, next);
  }
}
