package org.patois.postgresql.json;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.array.ArrayBuilder;
import org.patois.session.Limits;

/** One change to the part of a jsonb value that a path leads to. */
record PathEdit(Action action, List<@Nullable Object> path, Jsonb value) {
  enum Action {
    DELETE,
    REPLACE,
    /** Replaces, or adds the last step if it is missing. */
    SET,
    INSERT_BEFORE,
    INSERT_AFTER,
    /** Replaces, or adds every missing step, and pads arrays with nulls. */
    ASSIGN
  }

  static Jsonb emptyContainer(boolean array) {
    return array ? Jsonb.array(List.of()) : Jsonb.object(List.of(), List.of());
  }

  Jsonb apply(Jsonb jsonb) {
    return path.isEmpty() ? jsonb : edit(jsonb, 0);
  }

  private Jsonb edit(Jsonb jsonb, int level) {
    Limits.checkNesting(level);
    Object step = path.get(level);
    if (step == null) {
      throw SqlState.NULL_VALUE_NOT_ALLOWED.error("path element at position %d is null", level + 1);
    }
    if (jsonb.kind().isScalar()) {
      if (action == Action.ASSIGN) {
        throw occupied();
      }
      return jsonb;
    }
    return jsonb.kind() == Json.Kind.OBJECT
        ? editObject(jsonb, step.toString(), level)
        : editArray(jsonb, step.toString(), level);
  }

  private Jsonb editObject(Jsonb object, String key, int level) {
    int index = object.indexOf(key);
    if (index >= 0 && isLast(level)) {
      if (inserts()) {
        throw occupied();
      }
      if (action == Action.DELETE) {
        return JsonbChanges.without(object, i -> i == index);
      }
    }
    if (index < 0 && !creates(level)) {
      return object;
    }
    Jsonb item = index < 0 ? created(level) : changed(object.items().get(index), level);
    return JsonbChanges.concatenate(object, Jsonb.object(List.of(key), List.of(item)));
  }

  private Jsonb editArray(Jsonb array, String step, int level) {
    Integer written = JsonAccess.index(step);
    if (written == null) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error(
          "path element at position %d is not an integer: \"%s\"", level + 1, step);
    }
    List<Jsonb> items = new ArrayList<>(array.items());
    int index = written < 0 ? written + items.size() : written;
    if (index >= 0 && index < items.size()) {
      if (isLast(level) && inserts()) {
        items.add(action == Action.INSERT_AFTER ? index + 1 : index, value);
      } else if (isLast(level) && action == Action.DELETE) {
        items.remove(index);
      } else {
        items.set(index, changed(items.get(index), level));
      }
    } else if (action == Action.ASSIGN) {
      if (index < 0) {
        throw SqlState.INVALID_PARAMETER_VALUE.error(
            "path element at position %d is out of range: %d", level + 1, written);
      }
      items.addAll(Collections.nCopies(ArrayBuilder.checkSize(index) - items.size(), Jsonb.NULL));
      items.add(created(level));
    } else if (creates(level)) {
      items.add(index < 0 ? 0 : items.size(), created(level));
    }
    return Jsonb.array(items);
  }

  private Jsonb changed(Jsonb item, int level) {
    return isLast(level) ? value : edit(item, level + 1);
  }

  /** What a missing step becomes: the value, inside a container for each later step. */
  private Jsonb created(int level) {
    Jsonb item = value;
    for (int i = path.size() - 1; i > level; i--) {
      String step = String.valueOf(path.get(i));
      Integer index = JsonAccess.index(step);
      if (index == null) {
        item = Jsonb.object(List.of(step), List.of(item));
      } else {
        List<Jsonb> items =
            new ArrayList<>(
                Collections.nCopies(ArrayBuilder.checkSize(Math.max(0, index)), Jsonb.NULL));
        items.add(item);
        item = Jsonb.array(items);
      }
    }
    return item;
  }

  private boolean isLast(int level) {
    return level == path.size() - 1;
  }

  private boolean inserts() {
    return action == Action.INSERT_BEFORE || action == Action.INSERT_AFTER;
  }

  private boolean creates(int level) {
    return action == Action.ASSIGN || (isLast(level) && (action == Action.SET || inserts()));
  }

  private static SqlError occupied() {
    return SqlState.INVALID_PARAMETER_VALUE.error("cannot replace existing key");
  }
}
