package org.patois.testdata.stock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/**
 * An adapter with a node and a rule of its own, which takes a filter only if it understands all of
 * it.
 */
public class HostAdapterTest {
  /** The numbers below ten. It notes where each read starts. */
  public static final class Numbers extends AbstractTable implements TranslatableTable {
    private final List<Integer> starts = new ArrayList<>();

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types.builder().add("n", SqlTypeName.INTEGER).add("word", SqlTypeName.VARCHAR).build();
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
      return new Range(context.getCluster(), table, 0);
    }

    /** Generated code calls this. */
    public Enumerable<Object[]> from(int start) {
      starts.add(start);
      return Linq4j.asEnumerable(
          IntStream.range(start, 10).mapToObj(n -> new Object[] {n, "w" + n}).toList());
    }
  }

  private static final class Range extends TableScan implements EnumerableRel {
    private final int start;

    Range(RelOptCluster cluster, RelOptTable table, int start) {
      super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE), List.of(), table);
      this.start = start;
    }

    @Override
    public void register(RelOptPlanner planner) {
      planner.addRule(new LowerBound());
    }

    @Override
    public boolean deepEquals(Object other) {
      return other instanceof Range that && start == that.start;
    }

    @Override
    public int deepHashCode() {
      return start;
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
      return super.explainTerms(writer).item("start", start);
    }

    @Override
    public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
      return implementor.result(
          PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY),
          Blocks.toBlock(
              Expressions.call(
                  implementor.stash(table.unwrap(Numbers.class), Numbers.class),
                  "from",
                  Expressions.constant(start))));
    }
  }

  private static final class LowerBound extends RelOptRule {
    @SuppressWarnings("deprecation")
    LowerBound() {
      super(operand(LogicalFilter.class, operand(Range.class, none())));
    }

    @Override
    public void onMatch(RelOptRuleCall call) {
      Range scan = call.rel(1);
      if (call.<LogicalFilter>rel(0).getCondition() instanceof RexCall test
          && test.isA(SqlKind.GREATER_THAN_OR_EQUAL)
          && test.getOperands().get(1) instanceof RexLiteral bound) {
        call.transformTo(new Range(scan.getCluster(), scan.getTable(), RexLiteral.intValue(bound)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "SQLITE", "COCKROACHDB"})
  void itsRuleGetsTheStandardPartOfAFilter(String dialect) throws SQLException {
    Numbers numbers = new Numbers();
    try (CalciteConnection connection = Stock.open(dialect)) {
      connection.getRootSchema().add("numbers", numbers);
      String query = "SELECT n FROM numbers WHERE length(word) = 2 AND n >= 8";
      assertEquals("8 9", Sql.text(connection, query));
      assertTrue(
          Stock.plan(connection, query).contains("start=[8]"), Stock.plan(connection, query));
      try (PreparedStatement statement =
          connection.prepareStatement("SELECT word FROM numbers WHERE n >= ?")) {
        statement.setInt(1, 9);
        assertEquals(List.of("w9"), Sql.rows(statement.executeQuery()));
      }
      assertEquals(List.of(8, 9), numbers.starts);
    }
  }
}
