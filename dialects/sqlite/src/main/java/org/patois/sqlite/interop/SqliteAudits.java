package org.patois.sqlite.interop;

import com.google.common.collect.MapMaker;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.patois.interop.SourceEngine;
import org.patois.interop.SourceLink;

/** Remembers what a scan of a SQLite source has found, until the database changes. */
final class SqliteAudits {
  /** By the driver's own connection, since only on one connection do versions compare. */
  private static final Map<Connection, SqliteAudits> KEPT = new MapMaker().weakKeys().makeMap();

  /** Others' commits, this connection's own changes of rows, and changes of the schema. */
  private static final List<String> COUNTERS =
      List.of("PRAGMA data_version", "SELECT total_changes()", "PRAGMA schema_version");

  private final List<Long> version;
  private final Map<String, Boolean> findings = new HashMap<>();

  private SqliteAudits(List<Long> version) {
    this.version = version;
  }

  /** As {@link SourceLink#all}, for a test that the query's text determines. */
  static boolean all(SourceLink link, String sql, SourceLink.RowReader<Boolean> test) {
    Connection own = SourceEngine.driversOwn(link.connection, "org.sqlite.SQLiteConnection");
    if (own == null) {
      return link.all(sql, test);
    }
    List<Long> version =
        COUNTERS.stream().map(counter -> link.list(counter, row -> row.getLong(1)).get(0)).toList();
    SqliteAudits audits = KEPT.get(own);
    if (audits == null || !audits.version.equals(version)) {
      audits = new SqliteAudits(version);
      KEPT.put(own, audits);
    }
    return audits.findings.computeIfAbsent(sql, unknown -> link.all(sql, test));
  }
}
