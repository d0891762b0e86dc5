package org.patois.host;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.error.SqlError;
import org.patois.execution.Operator;
import org.patois.execution.ReadableTable;
import org.patois.execution.Rows;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.StandardCalls;
import org.patois.interop.Waits;
import org.patois.session.Session;
import org.patois.standard.stored.StoredTable;

/** Any table of Calcite's, with its columns in a dialect's types. */
public final class CalciteTable implements ReadableTable {
  public final RelDataType rowType;

  /** The names by which Calcite's catalog finds it. */
  public final List<String> path;

  public final Table table;

  private final JavaTypeFactory types = new JavaTypeFactoryImpl();
  private final HostSchema schema;

  private final List<Column> columns;
  private final CalciteValues values;

  /** Starts a read. Its rows have exactly the needed columns, or all of them. */
  private record Scan(
      Function<DataContext, Enumerable<@Nullable Object[]>> start, boolean projects) {}

  CalciteTable(HostSchema schema, List<String> path, Table table) {
    this.schema = schema;
    this.path = path;
    this.table = table;
    this.values = new CalciteValues(schema.dialect);
    // A standard plan reads a table of ours as it is stored: see Leaves.
    StoredTable own =
        !schema.usesSources
                && table instanceof StoredTable stored
                && stored.isNativeTo(schema.dialect)
            ? stored
            : null;
    this.rowType = own != null ? own.resultType(types) : table.getRowType(types);
    if (!rowType.isStruct() || rowType.getFieldCount() == 0) {
      throw SqlError.unsupported("a host's table without columns, " + String.join(".", path) + ",");
    }
    CalciteTypes mapping = new CalciteTypes(schema.dialect);
    this.columns =
        own != null
            ? own.columns()
            : rowType.getFieldList().stream()
                .map(field -> mapping.column(field.getName(), field.getType()))
                .toList();
  }

  /**
   * A column's type without its Java class. A java.sql.Timestamp has milliseconds, though Calcite
   * takes it for TIMESTAMP(0).
   */
  public static RelDataType standardType(RelDataType declared, RelDataTypeFactory types) {
    return RelDataTypeFactoryImpl.isJavaType(declared)
            && declared.getSqlTypeName() == SqlTypeName.TIMESTAMP
        ? types.createSqlType(SqlTypeName.TIMESTAMP, 3)
        : ((JavaTypeFactory) types).toSql(declared);
  }

  @Override
  public String name() {
    return String.join(".", path);
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  /** Calcite may list other columns than a database's catalog, as it takes names for patterns. */
  public boolean hasColumnsOf(HostTable other) {
    return other.columns().stream().map(Column::name).toList().equals(rowType.getFieldNames());
  }

  @Override
  public Operator reader(List<RexNode> filters, BitSet needed) {
    // A host need not expect a request for no columns.
    int[] wanted = needed.isEmpty() ? new int[] {0} : needed.stream().toArray();
    Map<String, Object> stashed = new HashMap<>();
    Supplier<Scan> scan = Suppliers.memoize(() -> plan(filters, wanted, stashed));
    return execution ->
        Rows.later(
            () -> {
              try {
                Scan planned = scan.get();
                HostContext context = new HostContext(schema, execution.session(), types, stashed);
                Enumerator<@Nullable Object[]> rows =
                    Waits.interruptible(
                        execution.session(), () -> planned.start.apply(context).enumerator());
                execution.replace(scan, rows::close);
                Runnable interruption = () -> context.cancelled.set(true);
                return () ->
                    next(rows, wanted, planned.projects, execution.session(), interruption);
              } catch (RuntimeException e) {
                throw HostSchema.error(e);
              }
            });
  }

  /** A table may remove from the list the conditions that it takes over. */
  private List<RexNode> standard(List<RexNode> filters) {
    return new ArrayList<>(
        new StandardCalls(schema.dialect, schema.session, new RexBuilder(types), rowType, columns)
            .of(filters));
  }

  private Scan plan(List<RexNode> filters, int[] wanted, Map<String, Object> stashed) {
    if (table instanceof ProjectableFilterableTable own) {
      return new Scan(context -> own.scan(context, standard(filters), wanted.clone()), true);
    } else if (table instanceof FilterableTable own) {
      return new Scan(context -> own.scan(context, standard(filters)), false);
    } else if (table instanceof ScannableTable own
        && (!(table instanceof TranslatableTable) || (!hasTimes(wanted) && !isFoundByItsPath()))) {
      return new Scan(own::scan, false);
    }
    PlannedRead read = new PlannedRead(schema, path, table, columns, isFoundByItsPath());
    return new Scan(read.plan(filters, wanted, stashed), true);
  }

  /** A JDBC table's own scan would cut these. */
  private boolean hasTimes(int[] wanted) {
    return Arrays.stream(wanted)
        .anyMatch(column -> SqlTypeUtil.isDatetime(rowType.getFieldList().get(column).getType()));
  }

  /** Calcite's planner may take a name for a pattern: see {@link JdbcSchemas#exactly}. */
  public boolean isFoundByItsPath() {
    return !(table instanceof JdbcTable jdbc)
        || (jdbc.jdbcSchema.tables().get(jdbc.jdbcTableName) instanceof JdbcTable found
            && found.jdbcTableName.equals(jdbc.jdbcTableName));
  }

  private @Nullable Object @Nullable [] next(
      Enumerator<@Nullable Object[]> rows,
      int[] wanted,
      boolean projected,
      Session session,
      Runnable interruption) {
    session.onCancel(interruption);
    try {
      boolean more = rows.moveNext();
      session.checkCancelled();
      return more ? convert(rows.current(), wanted, projected) : null;
    } catch (RuntimeException e) {
      throw HostSchema.error(e);
    } finally {
      session.onCancel(null);
    }
  }

  private @Nullable Object[] convert(@Nullable Object[] given, int[] wanted, boolean projected) {

    @Nullable Object[] row = new Object[columns.size()];
    for (int i = 0; i < wanted.length; i++) {
      int column = wanted[i];
      Object value = given[projected ? i : column];
      row[column] =
          value == null
              ? null
              : values.read(
                  value, rowType.getFieldList().get(column).getType(), columns.get(column).type());
    }
    return row;
  }
}
