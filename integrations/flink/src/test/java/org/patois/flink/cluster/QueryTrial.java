package org.patois.flink.cluster;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.types.Row;
import org.apache.flink.util.ExceptionUtils;
import org.patois.error.SqlError;
import org.patois.flink.FlinkDialect;

/** Runs a seeded query on Flink and on the direct path, and judges the two answers. */
record QueryTrial(Cluster cluster, FlinkDialect flink, Connection direct, boolean typed) {
  enum Verdict {
    DIFFERENT,
    REFUSED,
    BOTH_FAIL,
    BOTH_EMPTY,
    SAME_ROWS
  }

  record Outcome(Verdict verdict, String detail) {}

  Outcome run(String sql) {
    DirectAnswer expected = null;
    String directError = null;
    try {
      expected = new DirectAnswer(direct, sql, typed);
    } catch (SQLException e) {
      directError = e.getSQLState() + " " + firstLine(e.getMessage());
    }
    Table table = null;
    List<Row> rows;
    try {
      table = flink.sqlQuery(sql);
      TableResult job = table.execute();
      cluster.awaitQuietly(job);
      rows = Rows.collect(job);
    } catch (Exception | AssertionError | LinkageError | StackOverflowError e) {
      if (table == null && expected != null && isRefusal(e)) {
        return new Outcome(Verdict.REFUSED, firstLine(e.getMessage()));
      }
      Optional<SqlError> error = ExceptionUtils.findThrowable(e, SqlError.class);
      return new Outcome(
          expected == null && error.isPresent() ? Verdict.BOTH_FAIL : Verdict.DIFFERENT,
          "direct: %s%n  Flink:  %s".formatted(expected == null ? directError : "runs", cause(e)));
    }
    if (expected == null) {
      return new Outcome(Verdict.DIFFERENT, "direct: %s%n  Flink:  runs".formatted(directError));
    }
    return expected
        .difference(table.getResolvedSchema().getColumnDataTypes(), rows)
        .map(difference -> new Outcome(Verdict.DIFFERENT, difference))
        .orElse(new Outcome(expected.isEmpty() ? Verdict.BOTH_EMPTY : Verdict.SAME_ROWS, ""));
  }

  private static boolean isRefusal(Throwable thrown) {
    return thrown instanceof SqlError error && error.state().equals("0A000");
  }

  /** The innermost cause, and where it was thrown. */
  private static String cause(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    StringBuilder text = new StringBuilder(firstLine(cause.toString()));
    List.of(cause.getStackTrace()).stream()
        .limit(cause instanceof SqlError ? 0 : 4)
        .forEach(frame -> text.append("%n      at %s".formatted(frame)));
    return text.toString();
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }
}
