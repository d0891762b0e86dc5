package org.patois.standard.stored;

import com.google.common.collect.FluentIterable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.Kind;
import org.patois.session.Session;
import org.patois.storage.Chunk;
import org.patois.storage.RowStore;
import org.patois.storage.Snapshot;
import org.patois.storage.TableData;
import org.patois.transaction.Database;
import org.patois.typing.Dialect;

/** A table of a named database, as it is committed, for a Calcite host to read. */
public final class StoredTable extends AbstractTable
    implements ProjectableFilterableTable, TranslatableTable {
  final Dialect dialect;
  final TableDefinition definition;
  private final Database database;
  private final List<Column> visible;

  public StoredTable(Dialect dialect, Database database, TableDefinition definition) {
    this.dialect = dialect;
    this.database = database;
    this.definition = definition;
    this.visible = definition.columns().stream().filter(column -> !column.hidden()).toList();
  }

  /** Whether a dialect's functions take this table's values as they are stored. */
  public boolean isNativeTo(Dialect reader) {
    return reader.profile().family() == dialect.profile().family();
  }

  public List<Column> columns() {
    return visible;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return rowType(types, column -> new CalciteTypes(dialect).stored(column, types));
  }

  /** The types for a result. Nothing computes with it, so a decimal need not be given a scale. */
  public RelDataType resultType(RelDataTypeFactory types) {
    return rowType(
        types,
        column ->
            column.type().modifiers().isEmpty() && Kind.of(column.type()) == Kind.DECIMAL
                ? CalciteTypes.computed(column.type(), types)
                : new CalciteTypes(dialect).stored(column, types));
  }

  RelDataType rowType(RelDataTypeFactory types, Function<Column, RelDataType> type) {
    RelDataTypeFactory.Builder row = types.builder();
    visible.forEach(column -> row.add(column.name(), type.apply(column)));
    return row.build();
  }

  @Override
  public Statistic getStatistic() {
    TableData data = database.committed().find(definition.identity());
    return data == null ? Statistics.UNKNOWN : Statistics.of(data.rows().count(), null);
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return StoredScan.of(context.getCluster(), table, false);
  }

  /** The place in a stored row of the column at an index. */
  int position(int index) {
    return definition.columns().indexOf(visible.get(index));
  }

  /** The committed state, in which the columns must still be where a plan expects them. */
  Snapshot snapshot() {
    Snapshot snapshot = database.committed();
    TableData data = snapshot.find(definition.identity());
    if (data == null) {
      throw SqlState.UNDEFINED_TABLE.error("table \"%s\" has been dropped", definition.name());
    }
    List<Column> now = data.definition().columns();
    for (int i = 0; now != definition.columns() && i < visible.size(); i++) {
      int position = position(i);
      if (position >= now.size()
          || !now.get(position).type().equals(visible.get(i).type())
          || (now.size() != definition.columns().size()
              && !now.get(position).name().equals(visible.get(i).name()))) {
        throw SqlError.unsupported(
            "reading table \""
                + definition.name()
                + "\" by the columns that it had before it was altered");
      }
    }
    return snapshot;
  }

  /** Leaves the filters to the host, whose meaning they have. */
  @Override
  public Enumerable<@Nullable Object[]> scan(
      DataContext context, List<RexNode> filters, int @Nullable [] projects) {
    List<RelDataType> targets = RelOptUtil.getFieldTypeList(getRowType(context.getTypeFactory()));
    CalciteValues values = new CalciteValues(dialect);
    Session session = dialect.newSession();
    return rows(
        projects,
        (value, index) ->
            values.writeOperand(value, visible.get(index).type(), targets.get(index), session));
  }

  /** Some columns, or all, with a conversion of each value that also gets the column's index. */
  Enumerable<@Nullable Object[]> rows(
      int @Nullable [] projects, BiFunction<Object, Integer, Object> conversion) {
    int[] wanted = projects == null ? IntStream.range(0, visible.size()).toArray() : projects;
    int[] positions = Arrays.stream(wanted).map(this::position).toArray();
    RowStore rows = snapshot().table(definition).scanOrder();
    BiFunction<Chunk, Integer, @Nullable Object[]> read =
        (chunk, slot) -> {
          @Nullable Object[] row = new Object[positions.length];
          for (int i = 0; i < row.length; i++) {
            Object value = chunk.column(positions[i]).get(slot);
            row[i] = value == null ? null : conversion.apply(value, wanted[i]);
          }
          return row;
        };
    return Linq4j.asEnumerable(
        FluentIterable.from(rows.chunks())
            .transformAndConcat(
                chunk ->
                    () ->
                        IntStream.range(0, chunk.size())
                            .filter(slot -> !chunk.isDeleted(slot))
                            .mapToObj(slot -> read.apply(chunk, slot))
                            .iterator()));
  }
}
