package org.patois.standard.node;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.patois.standard.sql.PlanText;
import org.patois.standard.sql.SqlOutput;
import org.patois.typing.Dialect;

/**
 * Writes a fragment as a query. Calcite's writer takes SQL from no node that it does not know, but
 * for a table function it writes {@code SELECT * FROM TABLE(call)}, and the call is ours.
 */
final class QueryOperator extends SqlSpecialOperator {
  private final Dialect dialect;
  private final RelNode plan;
  private final List<String> names;
  private final int firstFeed;

  QueryOperator(Dialect dialect, RelNode plan, List<String> names, int firstFeed) {
    super("PATOIS", SqlKind.OTHER_FUNCTION);
    this.dialect = dialect;
    this.plan = plan;
    this.names = names;
    this.firstFeed = firstFeed;
  }

  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
    SqlOutput output = new SqlOutput(writer, dialect, "a node of the PATOIS convention");
    List<String> inputs = output.operands(call);
    PlanText text =
        new PlanText(
            dialect,
            output.speller,
            table -> table instanceof Feed feed ? inputs.get(feed.parameter() - firstFeed) : null,
            null);
    String query = text.query(plan, names);
    output.retract("TABLE", "\\s*\\(\\s*");
    output.write(query);
  }
}
