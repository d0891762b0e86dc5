package org.patois.transaction;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.RowLock;
import org.patois.concurrency.TableLock;
import org.patois.storage.IdSet;

/**
 * What one connection has locked of one object between two savepoints: the object itself and, of a
 * table, rows and keys. The monitor of {@link Locks} guards it.
 */
final class Grant {
  final Locker owner;
  final Object resource;

  /** How many savepoints the owner had; a rollback to any of those lets go of this. */
  final int depth;

  final Set<TableLock> modes = EnumSet.noneOf(TableLock.class);
  private @Nullable Map<RowLock, IdSet> rows;
  private @Nullable Set<Claim.Key> keys;

  /** The keys that are one whole number, by index. A bulk load has millions. */
  private @Nullable Map<String, IdSet> wholeKeys;

  Grant(Locker owner, Object resource, int depth) {
    this.owner = owner;
    this.resource = resource;
    this.depth = depth;
  }

  Map<RowLock, IdSet> rows() {
    if (rows == null) {
      rows = new EnumMap<>(RowLock.class);
    }
    return rows;
  }

  @Nullable IdSet rows(RowLock mode) {
    return rows == null ? null : rows.get(mode);
  }

  private Set<Claim.Key> keys() {
    if (keys == null) {
      keys = new HashSet<>();
    }
    return keys;
  }

  private IdSet wholeKeys(String index) {
    if (wholeKeys == null) {
      wholeKeys = new HashMap<>();
    }
    return wholeKeys.computeIfAbsent(index, name -> new IdSet());
  }

  boolean has(Claim.Key key) {
    return key.isWhole()
        ? wholeKeys != null && wholeKeys(key.index()).contains(key.whole())
        : keys != null && keys.contains(key);
  }

  void add(Claim.Key key) {
    if (key.isWhole()) {
      wholeKeys(key.index()).add(key.whole());
    } else {
      keys().add(key);
    }
  }

  void remove(Claim.Key key) {
    if (key.isWhole()) {
      wholeKeys(key.index()).remove(key.whole());
    } else {
      keys().remove(key);
    }
  }

  /** Takes over what was locked after a savepoint that has been released. */
  void absorb(Grant later) {
    modes.addAll(later.modes);
    later
        .rows()
        .forEach((mode, ids) -> rows().computeIfAbsent(mode, absent -> new IdSet()).addAll(ids));
    keys().addAll(later.keys());
    if (later.wholeKeys != null) {
      later.wholeKeys.forEach((index, values) -> wholeKeys(index).addAll(values));
    }
  }
}
