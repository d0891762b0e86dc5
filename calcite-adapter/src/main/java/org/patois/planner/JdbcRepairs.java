package org.patois.planner;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcRules;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.pretty.SqlPrettyWriter;

/**
 * Changes the finished plan for a JDBC source where Calcite would write SQL that is invalid, or
 * means something else.
 */
final class JdbcRepairs {
  private int names;

  private JdbcRepairs() {}

  static RelNode of(RelNode plan) {
    return new JdbcRepairs().repair(plan);
  }

  private RelNode repair(RelNode plan) {
    RexBuilder builder = plan.getCluster().getRexBuilder();
    List<RelNode> inputs =
        plan.getInputs().stream().map(input -> apart(plan, repair(input))).toList();
    if (plan instanceof Project project) {
      List<RelDataType> types = RelOptUtil.getFieldTypeList(project.getRowType());
      RelDataType row =
          builder
              .getTypeFactory()
              .createStructType(types, types.stream().map(type -> freshName()).toList());
      return project.copy(project.getTraitSet(), inputs.get(0), project.getProjects(), row);
    } else if (plan instanceof Aggregate groups) {
      List<AggregateCall> calls =
          groups.getAggCallList().stream().map(call -> call.withName(freshName())).toList();
      return groups.copy(
          groups.getTraitSet(), inputs.get(0), groups.getGroupSet(), groups.getGroupSets(), calls);
    } else if (plan instanceof Sort sort
        && sort.fetch == null
        && sort.offset instanceof RexLiteral offset) {
      if (sort.collation.getKeys().isEmpty() && RexLiteral.intValue(offset) == 0) {
        // OFFSET 0 has kept the rules in check, and is done.
        return inputs.get(0);
      } else if (writesLimit(((JdbcConvention) requireNonNull(sort.getConvention())).dialect)) {
        // Where the syntax is LIMIT, an OFFSET cannot stand alone.
        RexNode all = builder.makeBigintLiteral(BigDecimal.valueOf(Long.MAX_VALUE));
        return sort.copy(sort.getTraitSet(), inputs.get(0), sort.collation, offset, all);
      }
    } else if (plan instanceof Join join && join.getCondition().isAlwaysTrue()) {
      // Calcite writes such a join with a comma, also within parentheses.
      return join.copy(
          join.getTraitSet(),
          always(builder),
          inputs.get(0),
          inputs.get(1),
          join.getJoinType(),
          join.isSemiJoinDone());
    }
    return inputs.equals(plan.getInputs()) ? plan : plan.copy(plan.getTraitSet(), inputs);
  }

  /** Calcite writes a sort key by its name, which in ORDER BY would mean an output of that name. */
  private String freshName() {
    return "$c" + names++;
  }

  /**
   * Calcite would merge a window with its neighbour into one SELECT, and may drop the aggregate of
   * a grand total. A filter that is always true makes it begin another.
   */
  private static RelNode apart(RelNode parent, RelNode input) {
    boolean merges =
        parent instanceof Project || parent instanceof Sort || parent instanceof Aggregate;
    boolean tooEarly =
        parent instanceof Project
            && input instanceof Sort sort
            && (hasWindow(parent) || isTotal(sort.getInput()));
    if (!(merges && hasWindow(input)) && !tooEarly) {
      return input;
    }
    return new JdbcRules.JdbcFilter(
        input.getCluster(), input.getTraitSet(), input, always(input.getCluster().getRexBuilder()));
  }

  private static boolean hasWindow(RelNode node) {
    return node instanceof Project project && project.containsOver();
  }

  private static boolean isTotal(RelNode node) {
    return node instanceof Project || node instanceof Filter
        ? isTotal(node.getInput(0))
        : node instanceof Aggregate groups && groups.getGroupCount() == 0;
  }

  private static RexNode always(RexBuilder builder) {
    RexNode one = builder.makeExactLiteral(BigDecimal.ONE);
    return builder.makeCall(SqlStdOperatorTable.EQUALS, one, one);
  }

  private static boolean writesLimit(SqlDialect dialect) {
    SqlPrettyWriter writer = new SqlPrettyWriter();
    SqlNode one = SqlLiteral.createExactNumeric("1", SqlParserPos.ZERO);
    dialect.unparseOffsetFetch(writer, one, one);
    return writer.toString().contains("LIMIT");
  }
}
