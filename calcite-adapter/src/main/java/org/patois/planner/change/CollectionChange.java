package org.patois.planner.change;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.schema.ModifiableTable;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.host.HostValues;
import org.patois.interop.CalciteValues;
import org.patois.plan.Modification;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * A change of a table's modifiable collection. Calcite's own operator has no UPDATE, and its DELETE
 * finds no row that is an array.
 */
final class CollectionChange extends RowChange {
  private final ModifiableTable table;
  private final List<RelDataType> fields;
  private final List<DataType> types;
  private final CalciteValues values;

  CollectionChange(Dialect dialect, HostChange change, ModifiableTable table, RelOptTable target) {
    super(change);
    this.table = table;
    this.fields = RelOptUtil.getFieldTypeList(target.getRowType());
    this.types = change.table().columnTypes();
    this.values = new CalciteValues(dialect);
  }

  @Override
  public String name() {
    return "CollectionTableModify";
  }

  @Override
  int width() {
    return fields.size()
        + (change.kind() == Modification.Kind.UPDATE ? change.assigned().size() : 0);
  }

  @Override
  @SuppressWarnings("unchecked")
  void write(List<@Nullable Object[]> rows, DataContext context) {
    Collection<@Nullable Object> stored = requireNonNull(table.getModifiableCollection());
    if (change.kind() == Modification.Kind.INSERT) {
      stored.addAll(
          rows.stream().map(row -> object((Class<?>) table.getElementType(), row)).toList());
      return;
    }
    Map<List<String>, Deque<@Nullable Object[]>> pending = new HashMap<>();
    rows.forEach(
        row -> pending.computeIfAbsent(identity(row), absent -> new ArrayDeque<>()).add(row));
    List<@Nullable Object> after = new ArrayList<>();
    for (Object element : stored) {
      @Nullable Object[] old = cells(element);
      Deque<@Nullable Object[]> matches = pending.get(identity(old));
      @Nullable Object[] row = matches == null ? null : matches.poll();
      if (row == null) {
        after.add(element);
      } else if (change.kind() == Modification.Kind.UPDATE) {
        after.add(updated(element, old, row));
      }
    }
    if (!pending.values().stream().allMatch(Deque::isEmpty)) {
      throw SqlError.unsupported(
          "changing rows that the table's collection does not hold as its scan gave them");
    } else if (!rows.isEmpty()) {
      replace(stored, after);
    }
  }

  /** A collection may refuse an element, and then gets its old ones back. */
  private static void replace(Collection<@Nullable Object> stored, List<@Nullable Object> after) {
    List<@Nullable Object> before = new ArrayList<>(stored);
    stored.clear();
    try {
      stored.addAll(after);
    } catch (RuntimeException e) {
      stored.clear();
      stored.addAll(before);
      throw e;
    }
  }

  private List<String> identity(@Nullable Object[] cells) {
    @Nullable Object[] own = new Object[types.size()];
    Arrays.setAll(
        own, i -> cells[i] == null ? null : values.read(cells[i], fields.get(i), types.get(i)));
    return identity(own, types);
  }

  private boolean isBare(@Nullable Object element) {
    return element == null || (fields.size() == 1 && javaFields(element.getClass()).isEmpty());
  }

  private static List<Field> javaFields(Class<?> type) {
    return Arrays.stream(type.getFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .toList();
  }

  private @Nullable Object[] cells(@Nullable Object element) {
    if (element instanceof Object[] array) {
      return array;
    } else if (element == null || isBare(element)) {
      return new Object[] {element};
    }
    List<Field> own = javaFields(element.getClass());
    @Nullable Object[] cells = new Object[own.size()];
    try {
      for (int i = 0; i < cells.length; i++) {
        cells[i] = own.get(i).get(element);
      }
    } catch (IllegalAccessException e) {
      throw unfit(element.getClass());
    }
    if (cells.length != fields.size()) {
      throw unfit(element.getClass());
    }
    return cells;
  }

  private @Nullable Object updated(
      @Nullable Object element, @Nullable Object[] old, @Nullable Object[] row) {
    @Nullable Object[] cells = old.clone();
    for (int i = 0; i < change.assigned().size(); i++) {
      cells[change.assigned().get(i)] = row[fields.size() + i];
    }
    if (element instanceof Object[]) {
      return cells;
    } else if (element == null || isBare(element)) {
      return cells[0];
    }
    return object(element.getClass(), cells);
  }

  /** A row as a Java object, from the constructor that takes its public fields. */
  private static Object object(Class<?> type, @Nullable Object[] cells) {
    Class<?>[] classes = javaFields(type).stream().map(Field::getType).toArray(Class<?>[]::new);
    @Nullable Object[] arguments = new Object[classes.length];
    Arrays.setAll(arguments, i -> HostValues.toJava(cells[i], classes[i]));
    try {
      return type.getConstructor(classes).newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw unfit(type);
    }
  }

  private static SqlError unfit(Class<?> type) {
    return SqlError.unsupported(
        "changing a row of "
            + type
            + ", which lacks public fields or a constructor that takes them,");
  }
}
