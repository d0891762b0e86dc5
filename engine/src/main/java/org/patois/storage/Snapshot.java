package org.patois.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.eval.Frame;

/**
 * A whole database as one transaction sees it: a commit, and over it the transaction's own
 * definitions and drafts of tables. It never changes.
 */
public final class Snapshot {
  private static final TableData[] NO_TABLES = {};
  public static final Snapshot EMPTY =
      new Snapshot(new Commit(Catalog.EMPTY, Map.of(), NO_TABLES), Catalog.EMPTY, NO_TABLES);

  /** Commits with one catalog share the map from a table to its place. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Commit(
      Catalog catalog, Map<SchemaObject.Identity, Integer> places, TableData[] tables) {}

  private final Commit commit;
  private final Catalog catalog;
  private final TableData[] drafts;

  private Snapshot(Commit commit, Catalog catalog, TableData[] drafts) {
    this.commit = commit;
    this.catalog = catalog;
    this.drafts = drafts;
  }

  public Catalog catalog() {
    return catalog;
  }

  /** The definitions without the transaction's own changes. */
  public Catalog committedCatalog() {
    return commit.catalog;
  }

  public boolean hasChanges() {
    return drafts.length > 0 || catalog != commit.catalog;
  }

  public boolean isOverSameCommit(Snapshot other) {
    return commit == other.commit;
  }

  public @Nullable TableData find(SchemaObject.Identity table) {
    int draft = draftOf(table);
    if (draft >= 0) {
      return drafts[draft];
    }
    Integer place = commit.places.get(table);
    return place == null ? null : commit.tables[place];
  }

  private int draftOf(SchemaObject.Identity table) {
    int at = drafts.length - 1;
    while (at >= 0 && drafts[at].definition().identity() != table) {
      at--;
    }
    return at;
  }

  public TableData table(TableDefinition definition) {
    return requireNonNull(find(definition.identity()));
  }

  public Snapshot with(TableData draft) {
    int at = draftOf(draft.definition().identity());
    TableData[] next = Arrays.copyOf(drafts, drafts.length + (at < 0 ? 1 : 0));
    next[at < 0 ? drafts.length : at] = draft;
    return new Snapshot(commit, catalog, next);
  }

  /** Under other definitions. Each table that is new or changed then needs its draft. */
  public Snapshot with(Catalog other) {
    return new Snapshot(
        commit,
        other,
        Arrays.stream(drafts)
            .filter(draft -> other.has(draft.definition().identity()))
            .toArray(TableData[]::new));
  }

  /** The same changes over a later commit. Locks have kept them apart from those made since. */
  public Snapshot rebased(Snapshot latest, Frame frame) {
    if (commit == latest.commit) {
      return this;
    }
    TableData[] next = new TableData[drafts.length];
    for (int i = 0; i < next.length; i++) {
      TableData draft = drafts[i];
      next[i] =
          draft.replacesAll() ? draft : draft.rebased(latest.table(draft.definition()), frame);
    }
    return new Snapshot(latest.commit, catalog.rebased(commit.catalog, latest.catalog), next);
  }

  /** This state as a commit. */
  public Snapshot committed() {
    Commit next = catalog == commit.catalog ? withDraftsInPlace() : withNewPlaces();
    for (TableData draft : drafts) {
      draft.becomeCommitted();
    }
    return new Snapshot(next, catalog, NO_TABLES);
  }

  private Commit withDraftsInPlace() {
    TableData[] tables = commit.tables.clone();
    for (TableData draft : drafts) {
      tables[requireNonNull(commit.places.get(draft.definition().identity()))] = draft;
    }
    return new Commit(catalog, commit.places, tables);
  }

  private Commit withNewPlaces() {
    Map<SchemaObject.Identity, Integer> places = new IdentityHashMap<>();
    List<TableData> tables = new ArrayList<>();
    for (TableDefinition table : Iterables.filter(catalog.objects(), TableDefinition.class)) {
      places.put(table.identity(), tables.size());
      tables.add(table(table));
    }
    return new Commit(catalog, places, tables.toArray(NO_TABLES));
  }
}
