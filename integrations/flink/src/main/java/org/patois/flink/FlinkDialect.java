package org.patois.flink;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneId;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.table.api.Executable;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.api.config.TableConfigOptions;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.Patois;
import org.patois.engine.Engine;
import org.patois.error.SqlError;
import org.patois.flink.worker.Origin;

/**
 * Runs a dialect's queries on Flink, over the tables of its catalog and with the engine's own
 * answers. Its methods report errors as {@link SqlError}, and refuse with 0A000 what Flink cannot
 * run exactly. A job that fails has the {@code SqlError} among its causes.
 */
@API(status = API.Status.STABLE)
public final class FlinkDialect {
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
    return Engine.guarded(
        () -> {
          try (FlinkStatement statement = prepare(sql, false)) {
            return statement.toTable();
          }
        });
  }

  /** Starts the job of an INSERT INTO ... SELECT, or of a query. */
  public TableResult executeSql(String sql) {
    Executable job =
        Engine.guarded(
            () -> {
              try (FlinkStatement statement = prepare(sql, true)) {
                return statement.inserts() ? statement.toInsertion() : statement.toTable();
              }
            });
    return job.execute();
  }

  private FlinkStatement prepare(String sql, boolean mayInsert) {
    return new FlinkStatement(new Origin(patois, zone(), Instant.now()), flink, sql, mayInsert);
  }

  /** Only a zone that the environment sets counts, and not the JVM's, which is Flink's default. */
  private @Nullable ZoneId zone() {
    ConfigOption<String> option = TableConfigOptions.LOCAL_TIME_ZONE;
    return flink.getConfig().get(option).equals(option.defaultValue())
        ? null
        : flink.getConfig().getLocalTimeZone();
  }
}
