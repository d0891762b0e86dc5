package org.patois.typing;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** The types of a statement's parameters: those that the caller gave, and those inferred. */
public final class Parameters {
  private final List<DataType> given;
  private final Map<Integer, DataType> inferred = new HashMap<>();

  /** The types that parameters have if no later use asks for another. */
  private final Map<Integer, DataType> suggested = new HashMap<>();

  /** The parameters that stand where any type will do, and so must get theirs elsewhere. */
  private final Set<Integer> untold = new TreeSet<>();

  /** Takes one type for each parameter, UNKNOWN where the value will be text for any type. */
  public Parameters(List<DataType> given) {
    this.given = List.copyOf(given);
  }

  public static Parameters unknown(int count) {
    return new Parameters(Collections.nCopies(count, PseudoTypes.UNKNOWN));
  }

  public int count() {
    return given.size();
  }

  DataType given(int index) {
    return given.get(index);
  }

  public void infer(int index, DataType type) {
    inferred.putIfAbsent(index, type.isRow() ? type : type.base());
  }

  /** The type that an earlier use asked for, if one did. */
  public @Nullable DataType inferred(int index) {
    return inferred.get(index);
  }

  public void suggest(int index, DataType type) {
    suggested.put(index, type);
  }

  public void leaveUntold(int index) {
    untold.add(index);
  }

  /** The type of a parameter; UNKNOWN if its context told nothing. */
  public DataType type(int index) {
    return inferred.getOrDefault(index, suggested.getOrDefault(index, given.get(index)));
  }

  /** The type of a parameter, which must be known by now. */
  public DataType determined(int index) {
    DataType type = type(index);
    if (type == PseudoTypes.UNKNOWN) {
      throw SqlState.INDETERMINATE_DATATYPE.error(
          "could not determine data type of parameter $%d", index + 1);
    }
    return type;
  }

  /** Refuses a parameter whose every use leaves its type open. */
  public void checkUses() {
    untold.forEach(this::determined);
  }
}
