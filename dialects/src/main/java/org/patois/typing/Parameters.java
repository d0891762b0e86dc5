package org.patois.typing;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** The types of a statement's parameters: those that the caller gave, and those inferred. */
public final class Parameters {
  private final List<DataType> given;
  private final Map<Integer, DataType> inferred = new HashMap<>();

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

  void infer(int index, DataType type) {
    inferred.putIfAbsent(index, type.isRow() ? type : type.base());
  }

  /** The type of a parameter; UNKNOWN if its context told nothing. */
  public DataType type(int index) {
    return inferred.getOrDefault(index, given.get(index));
  }
}
