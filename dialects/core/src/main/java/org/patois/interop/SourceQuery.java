package org.patois.interop;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.plan.PlanNode;
import org.patois.session.Session;

/** A SELECT that a source runs. */
public final class SourceQuery extends PlanNode {
  /** Sorts by the output at an index. */
  public record Order(int output, boolean descending, boolean nullsFirst) {}

  /**
   * What comes after the filters.
   *
   * @param keyCount how many leading outputs are group keys; -1 without aggregation
   * @param count the LIMIT, or -1
   */
  public record Shape(int keyCount, List<Order> order, long offset, long count) {
    public static final Shape PLAIN = new Shape(-1, List.of(), 0, -1);

    public boolean isLimited() {
      return offset > 0 || count >= 0;
    }
  }

  public final SourceTable table;
  public final List<Term> filters;
  public final List<Term> outputs;
  public final Shape shape;

  public SourceQuery(
      RelOptCluster cluster,
      SourceTable table,
      List<Term> filters,
      List<Term> outputs,
      Shape shape) {
    super(cluster, List.of(), outputs.stream().map(Term::type).toList());
    this.table = table;
    this.filters = List.copyOf(filters);
    this.outputs = List.copyOf(outputs);
    this.shape = shape;
  }

  public SourceQuery with(List<Term> newOutputs, Shape newShape) {
    return new SourceQuery(getCluster(), table, filters, newOutputs, newShape);
  }

  /** Whether the source can run this query, and gives the answer that we would. */
  public boolean canRun(Session session) {
    SourceBudget budget = new SourceBudget(0);
    return filters.stream().allMatch(budget::admitsFilter)
        && outputs.stream().allMatch(budget::admitsOutput)
        && computedColumns().allMatch(column -> table.isSound(session, column));
  }

  /** The columns of which we do not get to see each value that we would have read ourselves. */
  Stream<SourceTable.SourceColumn> computedColumns() {
    boolean skipsRows = shape.keyCount() >= 0 || !shape.order().isEmpty() || shape.offset() > 0;
    return Stream.concat(
            filters.stream(),
            outputs.stream().filter(output -> skipsRows || output.op() != Term.Op.COLUMN))
        .flatMap(Term::columns)
        .distinct()
        .map(table.sourceColumns::get);
  }

  /** Prepares the statement, with users' text bound as parameters. */
  PreparedStatement prepare(Connection connection) throws SQLException {
    SourceWriter writer = new SourceWriter(this);
    PreparedStatement statement = connection.prepareStatement(writer.query());
    for (int i = 0; i < writer.parameters.size(); i++) {
      statement.setObject(i + 1, writer.parameters.get(i));
    }
    return statement;
  }

  /** The current row, in the dialect's values, or {@link Unreadable} where there is none. */
  @Nullable Object[] read(ResultSet rows) throws SQLException {
    @Nullable Object[] row = new Object[outputs.size()];
    for (int i = 0; i < row.length; i++) {
      try {
        row[i] = table.engine.read(rows, i + 1, outputs.get(i));
      } catch (SqlError e) {
        row[i] = new Unreadable(e);
      }
    }
    return row;
  }

  @Override
  public PlanNode rebuild(List<RelNode> inputs, UnaryOperator<RexNode> change) {
    return with(outputs, shape);
  }

  @Override
  protected void describe(RelWriter writer) {
    SourceWriter sql = new SourceWriter(this);
    writer.item("sql", sql.query()).itemIf("parameters", sql.parameters, !sql.parameters.isEmpty());
  }
}
