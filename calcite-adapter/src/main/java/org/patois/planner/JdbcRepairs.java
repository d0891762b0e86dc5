package org.patois.planner;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Sort;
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
 * Changes the finished plan for a JDBC source where Calcite would write SQL that the source cannot
 * parse.
 */
final class JdbcRepairs {
  private JdbcRepairs() {}

  static RelNode of(RelNode plan) {
    RexBuilder builder = plan.getCluster().getRexBuilder();
    List<RelNode> inputs = plan.getInputs().stream().map(JdbcRepairs::of).toList();
    if (plan instanceof Sort sort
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
      RexNode one = builder.makeExactLiteral(BigDecimal.ONE);
      return join.copy(
          join.getTraitSet(),
          builder.makeCall(SqlStdOperatorTable.EQUALS, one, one),
          inputs.get(0),
          inputs.get(1),
          join.getJoinType(),
          join.isSemiJoinDone());
    }
    return inputs.equals(plan.getInputs()) ? plan : plan.copy(plan.getTraitSet(), inputs);
  }

  private static boolean writesLimit(SqlDialect dialect) {
    SqlPrettyWriter writer = new SqlPrettyWriter();
    SqlNode one = SqlLiteral.createExactNumeric("1", SqlParserPos.ZERO);
    dialect.unparseOffsetFetch(writer, one, one);
    return writer.toString().contains("LIMIT");
  }
}
