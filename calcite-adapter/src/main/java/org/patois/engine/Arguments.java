package org.patois.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;

/** The values of a statement's parameters, with their types: UNKNOWN for text of any type. */
@SuppressWarnings("ArrayRecordComponent")
public record Arguments(List<DataType> types, @Nullable Object[] values) {
  public static final Arguments NONE = new Arguments(List.of(), new Object[0]);
}
