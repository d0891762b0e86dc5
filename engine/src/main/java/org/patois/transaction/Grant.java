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
 * What one holder has locked of one object: the object itself and, of a table, rows and keys. The
 * monitor of {@link Locks} guards it.
 */
final class Grant {
  final Holdings holder;
  final Locker owner;
  final Object resource;
  final Set<TableLock> modes = EnumSet.noneOf(TableLock.class);
  private @Nullable Map<RowLock, IdSet> rows;
  private @Nullable Set<Claim.Key> keys;

  /** The keys that are one whole number, by index. A bulk load has millions. */
  private @Nullable Map<String, IdSet> wholeKeys;

  Grant(Holdings holder, Object resource) {
    this.holder = holder;
    this.owner = holder.owner;
    this.resource = resource;
  }

  boolean add(long id, RowLock mode) {
    if (rows == null) {
      rows = new EnumMap<>(RowLock.class);
    }
    return rows.computeIfAbsent(mode, absent -> new IdSet()).add(id);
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

  boolean add(Claim.Key key) {
    return key.isWhole() ? wholeKeys(key.index()).add(key.whole()) : keys().add(key);
  }

  void remove(Claim.Key key) {
    if (key.isWhole()) {
      wholeKeys(key.index()).remove(key.whole());
    } else {
      keys().remove(key);
    }
  }
}
