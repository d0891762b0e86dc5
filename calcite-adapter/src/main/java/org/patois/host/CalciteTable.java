package org.patois.host;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.dialect.CalciteSqlDialect;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.execution.Operator;
import org.patois.execution.ReadableTable;
import org.patois.execution.Rows;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.StandardCalls;
import org.patois.interop.Waits;
import org.patois.session.Session;

/** Any table of Calcite's, with its columns in a dialect's types. */
public final class CalciteTable implements ReadableTable {
  final RelDataType rowType;
  private final JavaTypeFactory types = new JavaTypeFactoryImpl();
  private final HostSchema schema;
  private final List<String> path;
  private final Table table;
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
    this.rowType = table.getRowType(types);
    CalciteTypes mapping = new CalciteTypes(schema.dialect);
    this.columns =
        rowType.getFieldList().stream()
            .map(field -> mapping.column(field.getName(), field.getType()))
            .toList();
  }

  @Override
  public String name() {
    return String.join(".", path);
  }

  /** The names by which Calcite's catalog finds this table. */
  public List<String> pathForPlanning() {
    if (!isFoundByItsPath()) {
      throw SqlError.unsupported(
          "planning a table whose name Calcite takes for a pattern, " + name() + ",");
    }
    return path;
  }

  @Override
  public List<Column> columns() {
    return columns;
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
                HostContext context = new HostContext(schema.root, types, stashed);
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

  private List<RexNode> standard(List<RexNode> filters, RexBuilder builder, RelDataType row) {
    return new ArrayList<>(
        new StandardCalls(schema.dialect, schema.session, builder, row, columns).of(filters));
  }

  private Scan plan(List<RexNode> filters, int[] wanted, Map<String, Object> stashed) {
    RexBuilder builder = new RexBuilder(types);
    if (table instanceof ProjectableFilterableTable own) {
      return new Scan(
          context -> own.scan(context, standard(filters, builder, rowType), wanted.clone()), true);
    } else if (table instanceof FilterableTable own) {
      return new Scan(context -> own.scan(context, standard(filters, builder, rowType)), false);
    } else if (table instanceof ScannableTable own
        && (!(table instanceof TranslatableTable) || !isFoundByItsPath())) {
      return new Scan(own::scan, false);
    }
    Bindable<?> plan = planInCalcite(filters, wanted, stashed);
    return new Scan(
        context ->
            plan.bind(context)
                .select(row -> wanted.length == 1 ? new Object[] {row} : (Object[]) row),
        true);
  }

  /** Calcite's planner may take a name for a pattern: see {@link JdbcSchemas#exactly}. */
  private boolean isFoundByItsPath() {
    return !(table instanceof JdbcTable jdbc)
        || (jdbc.jdbcSchema.tables().get(jdbc.jdbcTableName) instanceof JdbcTable found
            && found.jdbcTableName.equals(jdbc.jdbcTableName));
  }

  /** Views and adapters' tables have no scan of their own; Calcite's planner finds them one. */
  private Bindable<?> planInCalcite(
      List<RexNode> filters, int[] wanted, Map<String, Object> stashed) {
    try (Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema.root)
                .programs(Programs.standard())
                .build())) {
      String name =
          path.stream()
              .map(CalciteSqlDialect.DEFAULT::quoteIdentifier)
              .collect(Collectors.joining("."));
      RelNode whole =
          planner.rel(planner.validate(planner.parse("SELECT * FROM " + name))).project();
      RelBuilder builder =
          RelFactories.LOGICAL_BUILDER.create(whole.getCluster(), null).push(whole);
      builder.filter(standard(filters, builder.getRexBuilder(), whole.getRowType()));
      RelNode logical = builder.project(builder.fields(Ints.asList(wanted))).build();
      RelNode physical =
          planner.transform(
              0, logical.getTraitSet().replace(EnumerableConvention.INSTANCE), logical);
      return EnumerableInterpretable.toBindable(
          stashed, null, (EnumerableRel) physical, EnumerableRel.Prefer.ARRAY);
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw HostSchema.error(e);
    }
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
