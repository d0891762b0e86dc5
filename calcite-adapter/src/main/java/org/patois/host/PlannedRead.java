package org.patois.host;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.ViewExpanders;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexExecutorImpl;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.dialect.CalciteSqlDialect;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.interop.StandardCalls;
import org.patois.interop.TextTrust;

/** Views and adapters' tables have no scan of their own; Calcite's planner finds them one. */
final class PlannedRead {
  private final HostSchema schema;
  private final List<String> path;
  private final Table table;
  private final List<Column> columns;
  private final boolean foundByItsPath;

  PlannedRead(
      HostSchema schema,
      List<String> path,
      Table table,
      List<Column> columns,
      boolean foundByItsPath) {
    this.schema = schema;
    this.path = path;
    this.table = table;
    this.columns = columns;
    this.foundByItsPath = foundByItsPath;
  }

  /** What starts a read. Its rows begin with the wanted columns, and may fail the filters. */
  Function<DataContext, Enumerable<@Nullable Object[]>> plan(
      List<RexNode> filters, int[] wanted, Map<String, Object> stashed) {
    try (Planner planner = Frameworks.getPlanner(config())) {
      RelNode logical = narrow(whole(planner), filters, wanted);
      RelTraitSet traits = logical.getTraitSet().replace(EnumerableConvention.INSTANCE);
      RelNode physical =
          planner.transform(
              0,
              traits.replace(logical instanceof Sort sort ? sort.collation : RelCollations.EMPTY),
              logical);
      Bindable<?> bindable =
          EnumerableInterpretable.toBindable(
              stashed, null, new WholeTimes((EnumerableRel) physical), EnumerableRel.Prefer.ARRAY);
      boolean scalar = physical.getRowType().getFieldCount() == 1;
      return context ->
          bindable.bind(context).select(row -> scalar ? new Object[] {row} : (Object[]) row);
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw HostSchema.error(e);
    }
  }

  private FrameworkConfig config() {
    return Frameworks.newConfigBuilder()
        .defaultSchema(schema.root)
        .programs(Programs.standard())
        // Otherwise the converter drops a view's ORDER BY, and then fails to find it.
        .sqlToRelConverterConfig(SqlToRelConverter.config().withRemoveSortInSubQuery(false))
        // Constants are folded in the connection's time zone.
        .executor(
            new RexExecutorImpl(
                new HostContext(schema, schema.session, new JavaTypeFactoryImpl(), Map.of())))
        .build();
  }

  /** Calcite keeps only the order of the root, so a view's own is repeated there. */
  private RelNode narrow(RelNode whole, List<RexNode> filters, int[] wanted) {
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(whole.getCluster(), null);
    List<RelFieldCollation> keys = pushWithSortKeys(whole, builder);
    builder.filter(
        new StandardCalls(
                schema.dialect,
                schema.session,
                builder.getRexBuilder(),
                whole.getRowType(),
                columns)
            .forPlanner(filters, textTrust(whole)));
    builder.project(
        Iterables.concat(
            builder.fields(Ints.asList(wanted)), Util.last(builder.fields(), keys.size())));
    List<RelFieldCollation> order = new ArrayList<>();
    keys.forEach(key -> order.add(key.withFieldIndex(wanted.length + order.size())));
    return order.isEmpty()
        ? builder.build()
        : LogicalSort.create(builder.build(), RelCollations.of(order), null, null);
  }

  /** Pushes a plan with the keys of its final sort, if it has one, as further columns. */
  private static List<RelFieldCollation> pushWithSortKeys(RelNode plan, RelBuilder builder) {
    if (plan instanceof Sort sort) {
      builder.push(RelOptUtil.isPureOrder(sort) ? sort.getInput() : sort);
      builder.projectPlus(builder.fields(sort.collation.getKeys()));
      return sort.collation.getFieldCollations();
    } else if (plan instanceof Project project && isSorted(plan)) {
      List<RelFieldCollation> keys = pushWithSortKeys(project.getInput(), builder);
      builder.project(
          Iterables.concat(project.getProjects(), Util.last(builder.fields(), keys.size())));
      return keys;
    }
    builder.push(plan);
    return List.of();
  }

  private static boolean isSorted(RelNode plan) {
    return plan instanceof Sort
        || (plan instanceof Project project
            && project.getVariablesSet().isEmpty()
            && isSorted(project.getInput()));
  }

  private RelNode whole(Planner planner)
      throws SqlParseException, ValidationException, RelConversionException {
    if (!foundByItsPath) {
      // A planner makes its cluster only for a query.
      RelOptCluster cluster = convert(planner, "VALUES 1").getCluster();
      RelDataType row = table.getRowType(cluster.getTypeFactory());
      return RelOptTableImpl.create(null, row, path, table, (Expression) null)
          .toRel(ViewExpanders.simpleContext(cluster));
    }
    String name =
        path.stream()
            .map(CalciteSqlDialect.DEFAULT::quoteIdentifier)
            .collect(Collectors.joining("."));
    return convert(planner, "SELECT * FROM " + name);
  }

  private static RelNode convert(Planner planner, String query)
      throws SqlParseException, ValidationException, RelConversionException {
    return planner.rel(planner.validate(planner.parse(query))).project();
  }

  /**
   * An adapter compares text as its source does. In a view that does more than pick its columns,
   * even equality is unsafe: Calcite would find that ours contradicts the view's {@code name =
   * 'a'}, though the source lets 'A' pass that.
   */
  private static TextTrust textTrust(RelNode plan) {
    if (plan.getRowType().getFieldList().stream()
        .map(field -> field.getType().getCollation())
        .anyMatch(collation -> collation != null && collation.getCollator() != null)) {
      return TextTrust.NONE;
    } else if (isComputedByCalcite(plan)) {
      return TextTrust.EXACT;
    }
    RelNode below = plan;
    while (below instanceof Project project && project.isMapping()) {
      below = project.getInput();
    }
    return below instanceof TableScan ? TextTrust.EQUALITY : TextTrust.NONE;
  }

  private static boolean isComputedByCalcite(RelNode plan) {
    if (plan instanceof TableScan scan) {
      return !(scan.getTable().unwrap(Table.class) instanceof TranslatableTable);
    }
    List<RelNode> inputs = new ArrayList<>(plan.getInputs());
    plan.accept(
        new RexShuttle() {
          @Override
          public RexNode visitSubQuery(RexSubQuery query) {
            inputs.add(query.rel);
            return super.visitSubQuery(query);
          }
        });
    return plan.getConvention() == Convention.NONE
        && inputs.stream().allMatch(PlannedRead::isComputedByCalcite);
  }
}
