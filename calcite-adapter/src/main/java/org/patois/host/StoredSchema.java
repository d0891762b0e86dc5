package org.patois.host;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlState;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.session.Session;
import org.patois.storage.ChunkList;
import org.patois.storage.Database;
import org.patois.storage.TableData;
import org.patois.typing.Dialect;

/** The tables of a named database, as they are committed, for a Calcite host to read. */
public final class StoredSchema extends AbstractSchema {
  private final Dialect dialect;
  private final Database database;

  public StoredSchema(Dialect dialect, String database) {
    this.dialect = dialect;
    this.database = Database.named(database, dialect.profile().family());
  }

  @Override
  protected Map<String, Table> getTableMap() {
    Map<String, Table> tables = new HashMap<>();
    for (SchemaObject object : database.committed().catalog().objects()) {
      if (object instanceof TableDefinition table
          && table.identity().schema().equals(Namespace.SHARED_SCHEMA)) {
        tables.put(table.name(), new StoredTable(table));
      }
    }
    return tables;
  }

  private final class StoredTable extends AbstractTable implements ProjectableFilterableTable {
    private final TableDefinition definition;
    private final List<Column> visible;

    StoredTable(TableDefinition definition) {
      this.definition = definition;
      this.visible = definition.columns().stream().filter(column -> !column.hidden()).toList();
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      RelDataTypeFactory.Builder row = types.builder();
      visible.forEach(
          column -> row.add(column.name(), new CalciteTypes(dialect).stored(column, types)));
      return row.build();
    }

    /** Leaves the filters to the host, whose meaning they have. */
    @Override
    public Enumerable<@Nullable Object[]> scan(
        DataContext context, List<RexNode> filters, int @Nullable [] projects) {
      TableData data = database.committed().tables().get(definition.identity());
      if (data == null) {
        throw SqlState.UNDEFINED_TABLE.error("table \"%s\" has been dropped", definition.name());
      }
      List<Column> wanted =
          projects == null ? visible : Arrays.stream(projects).mapToObj(visible::get).toList();
      int[] positions = wanted.stream().mapToInt(definition.columns()::indexOf).toArray();
      List<RelDataType> targets =
          wanted.stream()
              .map(column -> new CalciteTypes(dialect).stored(column, context.getTypeFactory()))
              .toList();
      CalciteValues values = new CalciteValues(dialect);
      Session session = dialect.newSession();
      ChunkList rows = data.scanOrder();
      IntFunction<@Nullable Object[]> read =
          position -> {
            @Nullable Object[] row = new Object[positions.length];
            for (int i = 0; i < row.length; i++) {
              Object value = rows.get(position, positions[i]);
              row[i] =
                  value == null
                      ? null
                      : values.writeOperand(value, wanted.get(i).type(), targets.get(i), session);
            }
            return row;
          };
      return Linq4j.asEnumerable(() -> rows.livePositions().mapToObj(read).iterator());
    }
  }
}
