package org.patois.host;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ModifiableTable;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.plan.Exprs;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Dialect;

/**
 * A host's schema in which a statement may change a table. The binder knows only our own tables, so
 * it gets one with the same columns.
 */
public final class StandIns implements HostTable.Finder {
  private final HostSchema schema;
  private final Map<TableDefinition, HostTable> behind = new IdentityHashMap<>();

  public StandIns(HostSchema schema) {
    this.schema = schema;
  }

  @Override
  public @Nullable HostTable find(List<String> names) {
    return schema.find(names);
  }

  @Override
  public List<Routine> functions(List<String> names) {
    return schema.functions(names);
  }

  @Override
  public Routine forCall(Routine overload, List<RexNode> arguments) {
    return schema.forCall(overload, arguments);
  }

  @Override
  public TableDefinition standIn(HostTable table, String name) {
    if (!(schema.unwrap(table) instanceof ModifiableTable)) {
      throw SqlError.unsupported("changing " + table.name() + ", which is no ModifiableTable,");
    }
    // A database applies its columns' limits itself.
    TableDefinition standIn =
        of(
            schema.dialect,
            table,
            name,
            column ->
                table instanceof CalciteTable own && !(own.table instanceof JdbcTable)
                    ? own.rowType.getFieldList().get(column).getType()
                    : null);
    behind.put(standIn, table);
    return standIn;
  }

  /**
   * A stand-in for any host's table. Each column's default is a NULL of its own, by which it is
   * known again.
   *
   * @param limits for each column, the type whose length, scale or precision applies, if any
   */
  public static TableDefinition of(
      Dialect dialect, HostTable table, String name, IntFunction<@Nullable RelDataType> limits) {
    List<Column> columns = new ArrayList<>();
    for (Column column : table.columns()) {
      // An affinity may leave a value of another class, which only the write can refuse.
      DataType type =
          Interop.of(dialect) instanceof Interop.Dynamic dynamic
              ? dynamic.column("", Kind.DYNAMIC).type()
              : limited(column.type(), limits.apply(columns.size()));
      columns.add(
          Column.plain(column.name(), type, column.declaredType(), column.collation())
              .generated(Definition.Generation.NONE, Exprs.constant(null, type)));
    }
    DataType row =
        DataType.composite(
            name, columns.stream().map(column -> new Field(column.name(), column.type())).toList());
    return new TableDefinition(
        new SchemaObject.Identity(Namespace.SHARED_SCHEMA, name),
        columns,
        row,
        List.of(),
        List.of(),
        List.of(),
        -1,
        List.of(),
        Set.of());
  }

  /** The type with the length, scale or precision that the host declares. */
  private static DataType limited(DataType type, @Nullable RelDataType declared) {
    if (declared == null
        || RelDataTypeFactoryImpl.isJavaType(declared)
        || declared.getPrecision() < 0) {
      return type;
    }
    return switch (CalciteTypes.kind(declared)) {
      case DECIMAL -> type.withModifiers(List.of(declared.getPrecision(), declared.getScale()));
      case TEXT, TIME, TIMESTAMP, INSTANT -> type.withModifiers(List.of(declared.getPrecision()));
      default -> type;
    };
  }

  public HostTable behind(TableDefinition standIn) {
    return requireNonNull(behind.get(standIn));
  }
}
