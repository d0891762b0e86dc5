package org.patois.engine;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;
import org.patois.type.Field;

/**
 * What a statement gave.
 *
 * @param columns null for a statement that gives a count rather than rows
 * @param rest the rows after these; null if there are none
 * @param plan what tells where the columns come from
 */
public record Result(
    @Nullable List<Field> columns,
    List<@Nullable Object[]> rows,
    long count,
    @Nullable RowStream rest,
    @Nullable RelNode plan) {
  static final Result DONE = counted(0);

  public Result(@Nullable List<Field> columns, List<@Nullable Object[]> rows, long count) {
    this(columns, rows, count, null, null);
  }

  /** Lets go of whatever the unread rows hold. */
  public void close() {
    if (rest != null) {
      rest.close();
    }
  }

  public static Result counted(long count) {
    return new Result(null, List.of(), count);
  }

  static Result text(String column, DataType type, List<String> lines) {
    return new Result(
        List.of(new Field(column, type)),
        lines.stream().<@Nullable Object[]>map(line -> new Object[] {line}).toList(),
        0);
  }
}
