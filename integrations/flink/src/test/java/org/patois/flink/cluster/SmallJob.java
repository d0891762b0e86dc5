package org.patois.flink.cluster;

import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.patois.Patois;
import org.patois.flink.FlinkDialect;

/** A job for Flink's command line. It needs Janino and ICU, of which Flink has other releases. */
public final class SmallJob {
  static final String ANSWER = "answer: 2525.0|Élan 98";

  private SmallJob() {}

  public static void main(String[] args) throws Exception {
    TableEnvironment environment = TableEnvironment.create(EnvironmentSettings.inBatchMode());
    environment.executeSql(
        """
        CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'number-of-rows' = '100',
          'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '100')""");
    String sql =
        """
        SELECT sum(n * 0.5), max(initcap(('élan ' || n / 2 * 2) COLLATE "und-x-icu"))
        FROM numbers""";
    Rows.collect(FlinkDialect.of(Patois.POSTGRESQL, environment).sqlQuery(sql).execute())
        .forEach(row -> System.out.println("answer: " + Rows.text(row)));
  }
}
