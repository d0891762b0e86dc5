package org.patois.host;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /** Each column's default is a NULL of its own, by which it is known again. */
  @Override
  public TableDefinition standIn(HostTable table, String name) {
    if (!(schema.unwrap(table) instanceof ModifiableTable)) {
      throw SqlError.unsupported("changing " + table.name() + ", which is no ModifiableTable,");
    }
    List<Column> columns = new ArrayList<>();
    for (Column column : table.columns()) {
      DataType type = storedType(table, columns.size());
      columns.add(
          Column.plain(column.name(), type, column.declaredType(), column.collation())
              .generated(Definition.Generation.NONE, Exprs.constant(null, type)));
    }

    DataType row =
        DataType.composite(
            name, columns.stream().map(column -> new Field(column.name(), column.type())).toList());
    TableDefinition standIn =
        new TableDefinition(
            new SchemaObject.Identity(Namespace.SHARED_SCHEMA, name),
            columns,
            row,
            List.of(),
            List.of(),
            List.of(),
            -1,
            List.of(),
            Set.of());
    behind.put(standIn, table);
    return standIn;
  }

  /** The type to which a statement converts a value for a column. */
  private DataType storedType(HostTable table, int column) {
    DataType type = table.columns().get(column).type();
    if (Interop.of(schema.dialect) instanceof Interop.Dynamic dynamic) {
      // An affinity may leave a value of another class, which only the write can refuse.
      return dynamic.column("", Kind.DYNAMIC).type();
    }
    // A database applies its columns' limits itself.
    return table instanceof CalciteTable own && !(own.table instanceof JdbcTable)
        ? limited(type, own.rowType.getFieldList().get(column).getType())
        : type;
  }

  /** The type with the length, scale or precision that the host declares. */
  private static DataType limited(DataType type, RelDataType declared) {
    if (RelDataTypeFactoryImpl.isJavaType(declared) || declared.getPrecision() < 0) {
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
