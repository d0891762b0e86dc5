package org.patois.flink;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Function;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.table.api.Executable;
import org.apache.flink.table.api.StatementSet;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.api.config.TableConfigOptions;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.Patois;
import org.patois.engine.Engine;
import org.patois.error.SqlError;
import org.patois.flink.plan.Translation;
import org.patois.flink.worker.Origin;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * Runs a dialect's queries on Flink, over the tables of its catalog and with the engine's own
 * answers. Its methods report errors as {@link SqlError}, and refuse with 0A000 what Flink cannot
 * run exactly. A job that fails has the {@code SqlError} among its causes.
 */
@API(status = API.Status.STABLE)
public final class FlinkDialect {
  private static final ConfigOption<Boolean> GATHERS_WINDOWS =
      ConfigOptions.key("patois.window.single-task").booleanType().defaultValue(false);

  private final Patois patois;
  private final TableEnvironment flink;

  private FlinkDialect(Patois patois, TableEnvironment flink) {
    this.patois = requireNonNull(patois);
    this.flink = requireNonNull(flink);
  }

  /** A dialect over an environment, in whichever mode that has. */
  public static FlinkDialect of(Patois dialect, TableEnvironment tableEnvironment) {
    return new FlinkDialect(dialect, tableEnvironment);
  }

  /** A query as one of Flink's tables. No job starts until that is executed. */
  public Table sqlQuery(String sql) {
    return plan(sql, false, this::table);
  }

  /** Starts the job of an INSERT INTO ... SELECT, or of a query. */
  public TableResult executeSql(String sql) {
    return this.<Executable>plan(
            sql, true, text -> text.startsWith("INSERT") ? insertion(text) : table(text))
        .execute();
  }

  private Table table(String text) {
    Table table = flink.sqlQuery(text);
    if (isStreaming()) {
      // Only the whole plan shows whether Flink can run it on a stream.
      table.explain();
    }
    return table;
  }

  private Executable insertion(String text) {
    StatementSet insert = flink.createStatementSet().addInsertSql(text);
    insert.explain();
    return insert;
  }

  private boolean isStreaming() {
    return flink.getConfig().get(ExecutionOptions.RUNTIME_MODE) != RuntimeExecutionMode.BATCH;
  }

  /** Writes a statement in Flink's SQL, and has Flink plan that while its functions are known. */
  private <T> T plan(String sql, boolean mayInsert, Function<String, T> planner) {
    Dialect dialect = patois.dialect();
    Origin origin = new Origin(patois, zone(), Instant.now());
    return Engine.guarded(
        () -> {
          Session session = origin.newSession(dialect);
          FlinkStatement statement =
              new FlinkStatement(dialect, session, flink, sql, mayInsert, isStreaming());
          try (Translation translation =
              new Translation(
                  flink, origin, session, isStreaming(), flink.getConfig().get(GATHERS_WINDOWS))) {
            return planner.apply(statement.write(translation));
          } catch (TableException | ValidationException e) {
            SqlError refusal =
                SqlError.unsupported(
                    "a statement that Flink refuses ("
                        + Throwables.getRootCause(e).getMessage()
                        + ")");
            refusal.addSuppressed(e);
            throw refusal;
          }
        });
  }

  /** Only a zone that the environment sets counts, and not the JVM's, which is Flink's default. */
  private @Nullable ZoneId zone() {
    ConfigOption<String> option = TableConfigOptions.LOCAL_TIME_ZONE;
    return flink.getConfig().get(option).equals(option.defaultValue())
        ? null
        : flink.getConfig().getLocalTimeZone();
  }
}
