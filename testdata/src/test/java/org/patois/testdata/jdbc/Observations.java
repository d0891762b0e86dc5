package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.CharStreams;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.Callable;
import java.util.function.BiPredicate;
import org.patois.testdata.RealEngines;

/** What a driver did in named situations, as text that can be compared with another driver's. */
final class Observations {
  static final String FAILED = "failed";

  final Map<String, String> seen = new LinkedHashMap<>();

  /** Makes observations on a connection. */
  interface Script {
    void run(Connection connection, Observations observations) throws Exception;
  }

  static void assertSameAsDriver(String profile, Script script) throws Exception {
    assertSameAsDriver(profile, script, (situation, theirs) -> false);
  }

  /**
   * Runs a script on Patois and on the real engine, in a JVM zone that is not UTC. Takes the known
   * differences, by situation and the real driver's outcome.
   */
  static void assertSameAsDriver(String profile, Script script, BiPredicate<String, String> known)
      throws Exception {
    compare(
        "jdbc:patois:" + profile,
        profile.equals("sqlite") ? RealEngines::sqlite : RealEngines::postgresql,
        script,
        known);
  }

  /** Gives both drivers the same text after the URL's question mark. */
  static void assertSameWithKeys(String profile, String query, Script script) throws Exception {
    String real =
        profile.equals("sqlite") ? "jdbc:sqlite::memory:?" : RealEngines.postgresqlUrl() + "&";
    compare(
        "jdbc:patois:" + profile + "?" + query,
        () -> DriverManager.getConnection(real + query),
        script,
        (situation, theirs) -> false);
  }

  private static void compare(
      String url, Callable<Connection> engine, Script script, BiPredicate<String, String> known)
      throws Exception {
    Observations ours = new Observations();
    Observations theirs = new Observations();
    TimeZone zone = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    try (Connection patois = DriverManager.getConnection(url);
        Connection real = engine.call()) {
      script.run(real, theirs);

      script.run(patois, ours);
    } finally {
      TimeZone.setDefault(zone);
    }
    assertEquals(theirs.seen.keySet(), ours.seen.keySet());
    List<String> differences = new ArrayList<>();
    theirs.seen.forEach(
        (situation, outcome) -> {
          String own = ours.seen.get(situation);
          boolean same = outcome.equals(FAILED) ? own.startsWith(FAILED) : outcome.equals(own);
          if (own.equals(FAILED) || (!same && !known.test(situation, outcome))) {
            differences.add(situation + ": " + own + ", but the driver gives " + outcome);
          }
        });
    assertTrue(differences.isEmpty(), () -> "\n" + String.join("\n", differences));
  }

  /** A failure without an SQLSTATE, which is never ours, matches a failure with any. */
  void note(String situation, Callable<?> action) {
    String outcome;
    try {
      outcome = spell(action.call());
    } catch (SQLException e) {
      outcome = e.getSQLState() == null ? FAILED : FAILED + " " + e.getSQLState();
      assertNotEquals("XX000", e.getSQLState(), () -> situation + ": " + e);
    } catch (Exception e) {
      outcome = FAILED;
    }
    assertNull(seen.put(situation, outcome), situation);
  }

  static String spell(Object value) throws Exception {
    if (value == null) {
      return "null";
    } else if (value instanceof Array array) {
      return array.getBaseTypeName() + " " + array.getBaseType() + " " + spell(array.getArray());
    } else if (value instanceof InputStream stream) {
      return spell(stream.readAllBytes());
    } else if (value instanceof Reader reader) {
      return CharStreams.toString(reader);
    } else if (value instanceof Blob blob) {
      return spell(blob.getBytes(1, (int) blob.length()));
    } else if (value instanceof Clob clob) {
      return clob.getSubString(1, (int) clob.length());
    } else if (value instanceof Calendar calendar) {
      return "Calendar " + calendar.getTimeInMillis();
    }
    if (value instanceof int[] counts) {
      return Arrays.toString(counts);
    }
    // We have no PGobject, and give its text.
    Class<?> kind = value.getClass();
    return kind.getTypeName()
            .replaceFirst("org.postgresql.*PG\\w+", "java.lang.String")
            .replaceFirst("java.(lang|time|math).", "")
        + " "
        + (value instanceof Timestamp time
            ? time.getTime() + " " + time.getNanos()
            : value instanceof java.util.Date time
                ? time.getTime()
                : value instanceof byte[] bytes
                    ? HexFormat.of().formatHex(bytes)
                    : value instanceof Object[] items ? Arrays.deepToString(items) : value);
  }
}
