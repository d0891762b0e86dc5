package org.patois.batch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.Ordering;

/**
 * Numbers the groups of rows in the order of their first rows, and keeps those. A name or a price
 * mostly follows from an id beside it. So such keys are at first only compared with those of the
 * group's first row, which costs far less than hashing them, until one differs.
 */
public final class Groups {
  private final List<Ordering> orderings;
  private final long rows;
  private final boolean numbersRows;
  private final Copies firstRows = new Copies();
  private final Scratch numbers = new Scratch();
  private final Scratch fresh = new Scratch();
  private final Picker picker = new Picker();
  private @Nullable Numbering numbering;
  private int[] hashed = {};

  /** For each key that is only compared, its value in each group. */
  private final Map<Integer, List<@Nullable Object>> compared = new HashMap<>();

  /**
   * Takes a guess at the number of rows.
   *
   * @param numbersRows false if only the first rows matter, and not which group another row is in
   */
  public Groups(List<Ordering> orderings, long rows, boolean numbersRows) {
    this.numbersRows = numbersRows;
    this.orderings = orderings;
    this.rows = rows;
  }

  public int size() {
    return numbering == null ? 0 : numbering.size();
  }

  /** The first row of each group, in copied batches. */
  public List<Batch> firstRows() {
    return firstRows.batches();
  }

  public void add(Batch batch) {
    add(batch, numbers);
  }

  /** Writes the group of each row of a batch that ends with the keys. */
  public void add(Batch batch, Scratch into) {
    Session.checkRunning();
    int before = size();
    Numbering current = numbering != null ? numbering : start(batch);
    int[] groups = current.number(hashedKeys(batch), into);
    if (!comparedKeysAgree(batch, groups)) {
      groups = hashAll().number(hashedKeys(batch), into);
    }
    if (size() > before) {
      int[] firsts = fresh.ints(batch.size());
      int count = 0;
      for (int i = 0; i < batch.size(); i++) {
        firsts[count] = i;
        count += groups[i] == before + count ? 1 : 0;
      }
      firstRows.add(picker.keep(batch, firsts, count));
    }
  }

  /**
   * For one of several threads, a function that gives the group of each row of a batch, or -1. It
   * must not be used once rows have been added.
   */
  Function<Batch, int[]> finder() {
    Numbering view = requireNonNull(numbering).readOnly();
    Scratch found = new Scratch();
    return batch -> {
      int[] groups = view.number(hashedKeys(batch), found);
      compared.forEach(
          (key, known) -> {
            for (int i = 0; i < batch.size(); i++) {
              if (groups[i] >= 0 && differ(key, known.get(groups[i]), key(batch, key).get(i))) {
                groups[i] = -1;
              }
            }
          });
      return groups;
    };
  }

  private boolean differ(int key, @Nullable Object a, @Nullable Object b) {
    return a != b && orderings.get(key).compareNullable(a, b, true) != 0;
  }

  private Column key(Batch batch, int key) {
    return batch.column(batch.width() - orderings.size() + key);
  }

  private Batch hashedKeys(Batch batch) {
    Column[] keys = new Column[hashed.length];
    Arrays.setAll(keys, i -> key(batch, hashed[i]));
    return new Batch(keys, batch.size());
  }

  /** Chooses by the first batch. Without a whole number, the first costly key serves as the id. */
  private Numbering start(Batch batch) {
    boolean hasId =
        IntStream.range(0, orderings.size()).anyMatch(i -> key(batch, i).layout().isWhole());
    for (int i = 0; i < orderings.size(); i++) {
      Column column = key(batch, i);
      if (!KeyCoder.isQuick(column)) {
        if (hasId) {
          compared.put(i, new ArrayList<>());
        }
        hasId = true;
      }
    }
    return restart();
  }

  private Numbering restart() {
    hashed = IntStream.range(0, orderings.size()).filter(i -> !compared.containsKey(i)).toArray();
    numbering =
        new Numbering(
            Arrays.stream(hashed).mapToObj(orderings::get).toList(),
            rows,
            numbersRows || !compared.isEmpty());
    return numbering;
  }

  private Numbering hashAll() {
    compared.clear();
    Numbering all = restart();
    firstRows().forEach(batch -> all.number(hashedKeys(batch), fresh));
    return all;
  }

  private boolean comparedKeysAgree(Batch batch, int[] groups) {
    for (Map.Entry<Integer, List<@Nullable Object>> entry : compared.entrySet()) {
      Column column = key(batch, entry.getKey());
      List<@Nullable Object> known = entry.getValue();
      for (int i = 0; i < batch.size(); i++) {
        Object value = column.get(i);
        if (groups[i] == known.size()) {
          known.add(value);
        } else if (differ(entry.getKey(), known.get(groups[i]), value)) {
          return false;
        }
      }
    }
    return true;
  }
}
