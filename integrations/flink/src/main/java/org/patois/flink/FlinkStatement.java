package org.patois.flink;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.flink.table.api.TableEnvironment;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.error.SqlError;
import org.patois.flink.catalog.FlinkCatalog;
import org.patois.flink.catalog.FlinkTable;
import org.patois.flink.plan.Translation;
import org.patois.flink.rewrite.Rewrites;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.plan.Modification;
import org.patois.planner.change.HostChange;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.syntax.Command;
import org.patois.type.Field;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.Analyzer;
import org.patois.validate.Validated;

/** A statement that has passed validation over Flink's catalog. */
final class FlinkStatement {
  private final FlinkCatalog catalog;
  private final Rewrites rewrites;
  private final boolean streaming;
  private final Validated validated;

  FlinkStatement(
      Dialect dialect,
      Session session,
      TableEnvironment flink,
      String sql,
      boolean mayInsert,
      boolean streaming) {
    Profile profile = dialect.profile();
    DialectParser parser = new DialectParser(sql, profile, ParseOptions.of(profile));
    SqlNode statement = parser.parseSqlStmtEof();
    if (statement instanceof Command || (Analyzer.modifies(statement) && !mayInsert)) {
      throw SqlError.unsupported(
          "a statement other than a query" + (mayInsert ? " or INSERT" : "") + ", on Flink,");
    } else if (parser.parameterCount() > 0) {
      throw SqlError.unsupported("a parameter, on Flink,");
    } else if (streaming && sorts(statement)) {
      throw SqlError.unsupported("ORDER BY in Flink's streaming mode");
    }
    this.catalog = new FlinkCatalog(dialect, flink);
    this.streaming = streaming;
    this.rewrites = new Rewrites(dialect, session);
    Namespace names = new Namespace(Catalog.EMPTY, profile, "temp", catalog);
    this.validated =
        Analyzer.forCalcite(dialect)
            .analyze(statement, new Environment(session, names, Parameters.unknown(0)));
  }

  /** The plan cannot tell, since some engines sort their groups unasked. */
  private static boolean sorts(@Nullable SqlNode node) {
    SqlNodeList order =
        node instanceof SqlOrderBy sorted
            ? sorted.orderList
            : node instanceof SqlSelect select ? select.getOrderList() : null;
    List<? extends @Nullable SqlNode> parts =
        node instanceof SqlCall call
            ? call.getOperandList()
            : node instanceof SqlNodeList list ? list : List.of();
    return (order != null && !order.isEmpty()) || parts.stream().anyMatch(FlinkStatement::sorts);
  }

  String write(Translation translation) {
    if (!validated.modifies()) {
      return translation.query(
          rewrites.apply(validated.plan(), !streaming),
          Lists.transform(validated.columns(), Field::name));
    }
    HostChange change = HostChange.of(validated, catalog::behind);
    if (change.kind() != Modification.Kind.INSERT) {
      throw SqlError.unsupported(change.kind() + " on Flink");
    }
    return translation.insert(
        rewrites.apply(change.rows(), false), (FlinkTable) change.table(), change.assigned());
  }
}
