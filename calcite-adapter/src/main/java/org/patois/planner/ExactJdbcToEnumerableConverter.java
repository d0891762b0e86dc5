package org.patois.planner;

import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcRules;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverterRule;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.sql.dialect.AnsiSqlDialect;
import org.patois.host.JdbcValues;

/**
 * Calcite's reader of a JDBC source's rows, without some of its faults. It refuses a value that it
 * would cut, claims no order that its input lacks, and sends its SQL with some {@link JdbcRepairs}.
 */
final class ExactJdbcToEnumerableConverter extends JdbcToEnumerableConverter {

  private ExactJdbcToEnumerableConverter(RelTraitSet traits, RelNode input) {
    super(input.getCluster(), traits, input);
  }

  /** Takes the place of Calcite's converter for each source in a plan, in that plan's planner. */
  static void install(RelNode plan) {
    if (plan.getConvention() instanceof JdbcConvention source) {
      RelOptPlanner planner = plan.getCluster().getPlanner();
      // The planner takes a convention's rules once, when it first meets one of its nodes.
      planner.registerClass(plan);
      planner.removeRule(JdbcToEnumerableConverterRule.create(source));
      planner.addRule(rule(source));
      if (source.dialect.getClass() == AnsiSqlDialect.class) {
        // For a database that it does not know, such as SQLite, Calcite can only guess this syntax.
        List.<RelOptRule>of(
                JdbcRules.JdbcSortRule.create(source),
                JdbcRules.JdbcValuesRule.create(source),
                JdbcRules.JdbcIntersectRule.create(source),
                JdbcRules.JdbcMinusRule.create(source))
            .forEach(planner::removeRule);
      }
    }
    plan.getInputs().forEach(ExactJdbcToEnumerableConverter::install);
  }

  private static RelOptRule rule(JdbcConvention source) {
    return new ConverterRule(
        ConverterRule.Config.INSTANCE.withConversion(
            RelNode.class, source, EnumerableConvention.INSTANCE, "ExactJdbcToEnumerableRule")) {
      /** Of a node that has two orders at once, Volcano takes an input with neither. */
      @Override
      public RelNode convert(RelNode node) {
        return new ExactJdbcToEnumerableConverter(
            node.getTraitSet().simplify().replace(EnumerableConvention.INSTANCE), node);
      }
    };
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ExactJdbcToEnumerableConverter(traits, sole(inputs));
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    Result result =
        new ExactJdbcToEnumerableConverter(traitSet, JdbcRepairs.of(input)).stock(implementor);
    return new Result(
        result.block.accept(JdbcValues.checking(getRowType())), result.physType, result.format);
  }

  /** The rows are arrays whatever is asked for, and some releases would describe them otherwise. */
  private Result stock(EnumerableRelImplementor implementor) {
    return super.implement(implementor, Prefer.ARRAY);
  }
}
