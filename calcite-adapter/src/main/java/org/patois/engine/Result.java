package org.patois.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;
import org.patois.type.Field;

/**
 * What a statement gave.
 *
 * @param columns null for a statement that gives a count rather than rows
 */
public record Result(@Nullable List<Field> columns, List<@Nullable Object[]> rows, long count) {
  static final Result DONE = counted(0);

  static Result counted(long count) {
    return new Result(null, List.of(), count);
  }

  static Result text(String column, DataType type, List<String> lines) {
    return new Result(
        List.of(new Field(column, type)),
        lines.stream().<@Nullable Object[]>map(line -> new Object[] {line}).toList(),
        0);
  }
}
