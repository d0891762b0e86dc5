package org.patois.host;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableFunctionScan;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.validate.SqlUserDefinedTableFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Rows;
import org.patois.session.Session;

/**
 * Calcite's own code for a call of a host's function, over rows of arguments that each run
 * supplies.
 */
final class CompiledCall {
  private static final String ARGUMENTS = "arguments";

  private final HostSchema schema;
  private final JavaTypeFactory types;
  private final Map<String, Object> stashed = new HashMap<>();
  private final Bindable<?> code;
  private final int width;

  CompiledCall(HostSchema schema, SqlOperatorBinding call, RelDataType result) {
    this.schema = schema;
    this.types = (JavaTypeFactory) call.getTypeFactory();
    RelOptPlanner planner = new VolcanoPlanner();
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    RelOptUtil.registerDefaultRules(planner, false, false);
    RelOptCluster cluster = RelOptCluster.create(planner, new RexBuilder(types));
    RelNode logical = plan(call, result, cluster);
    RelTraitSet enumerable = logical.getTraitSet().replace(EnumerableConvention.INSTANCE);
    RelNode physical = Programs.standard().run(planner, logical, enumerable, List.of(), List.of());
    this.width = physical.getRowType().getFieldCount();
    this.code =
        EnumerableInterpretable.toBindable(
            stashed, null, new WholeTimes((EnumerableRel) physical), EnumerableRel.Prefer.ARRAY);
  }

  private RelNode plan(SqlOperatorBinding call, RelDataType result, RelOptCluster cluster) {
    RexBuilder builder = cluster.getRexBuilder();
    SqlOperator operator = call.getOperator();
    List<RelDataType> operands = call.collectOperandTypes();
    if (operator instanceof SqlUserDefinedTableMacro macro) {
      FrameworkConfig views = Frameworks.newConfigBuilder().build();
      Table table = macro.getTable(call);
      return new HostCatalog(schema.root, cluster, views)
          .scan(
              RelOptTableImpl.create(
                  null, result, macro.getNameAsId().names, table, (Expression) null));
    } else if (operator instanceof SqlAggFunction aggregate) {
      RelDataTypeFactory.Builder row = types.builder();
      operands.forEach(type -> row.add("$f" + row.getFieldCount(), type).nullable(true));
      RelNode rows = new Arguments(cluster, row.build());
      AggregateCall use =
          AggregateCall.create(
              aggregate,
              false,
              false,
              false,
              List.of(),
              ImmutableIntList.identity(operands.size()),
              -1,
              null,
              RelCollations.EMPTY,
              result,
              null);
      return LogicalAggregate.create(rows, List.of(), ImmutableBitSet.of(), null, List.of(use));
    }
    List<RexNode> parameters = new ArrayList<>();
    operands.forEach(type -> parameters.add(builder.makeDynamicParam(type, parameters.size())));
    RexNode value = builder.makeCall(result, operator, parameters);
    return operator instanceof SqlUserDefinedTableFunction table
        ? LogicalTableFunctionScan.create(
            cluster, List.of(), value, table.getElementType(call), result, null)
        : LogicalProject.create(
            LogicalValues.createOneRow(cluster),
            List.of(),
            List.of(value),
            List.of("value"),
            Set.of());
  }

  /** Takes one row of arguments, or all the rows for an aggregate. */
  Rows run(List<@Nullable Object[]> arguments, Session session) {
    Map<String, @Nullable Object> given = new HashMap<>(stashed);
    given.put(ARGUMENTS, Linq4j.asEnumerable(arguments));
    for (int i = 0; !arguments.isEmpty() && i < arguments.get(0).length; i++) {
      given.put("?" + i, arguments.get(0)[i]);
    }
    HostContext context = new HostContext(schema, session, types, given);
    Rows rows = Rows.later(() -> closing(code.bind(context).enumerator()));
    return () -> {
      try {
        return rows.next();
      } catch (RuntimeException | ExceptionInInitializerError e) {
        throw HostSchema.error(e);
      }
    };
  }

  private Rows closing(Enumerator<?> source) {
    return () -> {
      if (source.moveNext()) {
        return width == 1 ? new Object[] {source.current()} : (Object[]) source.current();
      }
      source.close();
      return null;
    };
  }

  /** The rows that a run supplies. */
  private static final class Arguments extends AbstractRelNode implements EnumerableRel {
    Arguments(RelOptCluster cluster, RelDataType row) {
      super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE));
      this.rowType = row;
    }

    @Override
    public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
      Expression rows = Expressions.call(DataContext.ROOT, "get", Expressions.constant(ARGUMENTS));
      return implementor.result(
          PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY, false),
          Blocks.toBlock(Expressions.convert_(rows, Enumerable.class)));
    }
  }
}
