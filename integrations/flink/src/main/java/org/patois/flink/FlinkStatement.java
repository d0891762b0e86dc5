package org.patois.flink;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.flink.table.api.Explainable;
import org.apache.flink.table.api.StatementSet;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableEnvironment;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.error.SqlError;
import org.patois.flink.catalog.FlinkCatalog;
import org.patois.flink.catalog.FlinkTable;
import org.patois.flink.plan.Translation;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.rewrite.Rewrites;
import org.patois.flink.worker.Origin;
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

/**
 * A statement that has passed validation over Flink's catalog. Close it once Flink has its plan.
 */
final class FlinkStatement implements AutoCloseable {
  private final TableEnvironment flink;
  private final FlinkCatalog catalog;
  private final Rewrites rewrites;
  private final Translation translation;
  private final Validated validated;

  FlinkStatement(Origin origin, TableEnvironment flink, String sql, boolean mayInsert) {
    Dialect dialect = origin.patois().dialect();
    Session session = origin.newSession(dialect);
    this.flink = flink;
    this.catalog = new FlinkCatalog(dialect, flink);
    this.rewrites = new Rewrites(dialect, session);
    this.translation = new Translation(flink, origin, session);
    Profile profile = dialect.profile();
    DialectParser parser = new DialectParser(sql, profile, ParseOptions.of(profile));
    SqlNode statement = parser.parseSqlStmtEof();
    if (statement instanceof Command || (Analyzer.modifies(statement) && !mayInsert)) {
      throw Refusals.of("a statement other than a query" + (mayInsert ? " or INSERT" : ""));
    } else if (parser.parameterCount() > 0) {
      throw Refusals.of("a parameter");
    } else if (translation.streaming && sorts(statement)) {
      throw Refusals.inStreaming("ORDER BY");
    }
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

  boolean inserts() {
    return validated.modifies();
  }

  Table toTable() {
    String text =
        translation.query(
            rewrites.apply(validated.plan(), !translation.streaming),
            Lists.transform(validated.columns(), Field::name));
    return planned(() -> flink.sqlQuery(text));
  }

  StatementSet toInsertion() {
    HostChange change = HostChange.of(validated, catalog::behind);
    if (change.kind() != Modification.Kind.INSERT) {
      throw Refusals.of(change.kind().name());
    }
    String text =
        translation.insert(
            rewrites.apply(change.rows(), false), (FlinkTable) change.table(), change.assigned());
    try {
      return insertion(text);
    } catch (SqlError refusal) {
      // Flink cannot trace a stream's key through our functions, and so wants to be told what an
      // upsert sink does with two rows of one key. Any other sink refuses to be told.
      try {
        return insertion(text + " ON CONFLICT DO DEDUPLICATE");
      } catch (SqlError again) {
        refusal.addSuppressed(again);
        throw refusal;
      }
    }
  }

  private StatementSet insertion(String text) {
    return planned(() -> flink.createStatementSet().addInsertSql(text));
  }

  /** Only the whole plan shows whether Flink can run a statement, so it is made once in advance. */
  private static <T extends Explainable<T>> T planned(Supplier<T> statement) {
    return Refusals.whereFlinkFails(
        () -> {
          T accepted = statement.get();
          accepted.explain();
          return accepted;
        });
  }

  @Override
  public void close() {
    translation.close();
  }
}
