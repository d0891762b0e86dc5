package org.patois.testdata.concurrency;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.patois.testdata.Sql;

/** Three connections to one database, which take turns as a script says. */
final class Stage implements AutoCloseable {
  /** A statement for a connection, counted from 1. */
  record Step(int actor, String sql) {
    @Override
    public String toString() {
      return actor + ": " + sql;
    }
  }

  private static final int ACTORS = 3;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Connection observer;
  private final List<Actor> actors = new ArrayList<>();
  private final List<String> trace = new ArrayList<>();

  private static final class Actor {
    Connection connection;
    String number;
    Step step;
    Future<String> outcome;
  }

  Stage(String url) throws SQLException {
    observer = DriverManager.getConnection(url);
    for (int i = 0; i < ACTORS; i++) {
      Actor actor = new Actor();
      actor.connection = DriverManager.getConnection(url);
      actor.number = Sql.text(actor.connection, "SELECT pg_backend_pid()");
      actors.add(actor);
    }
  }

  /**
   * What each step gives, and where it waits. A step whose connection is waiting is put off until
   * that goes on. Open transactions are rolled back at the end.
   */
  List<String> play(List<String> setUp, String level, List<Step> steps) throws Exception {
    Sql.execute(observer, setUp.toArray(String[]::new));
    for (Actor actor : actors) {
      Sql.execute(
          actor.connection,
          "RESET ALL",
          "SELECT pg_advisory_unlock_all()",
          "SET default_transaction_isolation = '" + level + "'");
    }
    trace.clear();
    List<Step> left = new LinkedList<>(steps);
    for (int i = 1; i <= ACTORS; i++) {
      left.add(new Step(i, "ROLLBACK"));
    }
    while (!left.isEmpty()) {
      Step next =
          left.stream()
              .filter(step -> actors.get(step.actor - 1).outcome == null)
              .findFirst()
              .orElseThrow(() -> new AssertionError("nothing ends the wait: " + trace));
      left.remove(next);
      take(next);
    }
    return List.copyOf(trace);
  }

  String read(String query) throws SQLException {
    return Sql.text(observer, query);
  }

  private void take(Step step) throws Exception {
    Actor actor = actors.get(step.actor - 1);
    actor.step = step;
    actor.outcome = threads.submit(() -> run(actor.connection, step.sql));
    settle();
    if (!actor.outcome.isDone()) {
      trace.add(step + " waits");
    }
    for (Actor other : actors) {
      if (other.outcome != null && other.outcome.isDone()) {
        trace.add(other.step + " -> " + other.outcome.get());
        other.outcome = null;
      }
    }
  }

  private static String run(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql)
          ? Sql.rows(statement.getResultSet()).toString()
          : String.valueOf(statement.getUpdateCount());
    } catch (SQLException e) {
      return "error " + e.getSQLState();
    }
  }

  /** Waits until each step has ended, or waits for a transaction that is not running. */
  private void settle() throws Exception {
    for (List<Actor> before = null, busy = busy(); !busy.equals(before); busy = busy()) {
      before = busy;
      for (Actor actor : busy) {
        while (!hasEnded(actor) && !isStuck(actor, 0)) {
          Thread.onSpinWait();
        }
      }
    }
  }

  private List<Actor> busy() {
    return actors.stream()
        .filter(actor -> actor.outcome != null && !actor.outcome.isDone())
        .toList();
  }

  private static boolean hasEnded(Actor actor) throws InterruptedException, ExecutionException {
    try {
      actor.outcome.get(2, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    }
  }

  /** A deadlock is not that: the engine has yet to break it. Nor is a wait with a timeout. */
  private boolean isStuck(Actor actor, int depth) throws SQLException {
    if (depth == ACTORS || actor.step.sql.endsWith("-- times out")) {
      return false;
    }
    List<String> blockers = blockers(actor);
    boolean blocked = false;
    for (Actor other : actors) {
      if (blockers.contains(other.number)) {
        if (busy().contains(other) && !isStuck(other, depth + 1)) {
          return false;
        }
        blocked = true;
      }
    }
    // A blocker that has ended meanwhile may have let go.
    return blocked && blockers.equals(blockers(actor));
  }

  private List<String> blockers(Actor actor) throws SQLException {
    return Sql.rows(observer, "SELECT unnest(pg_blocking_pids(" + actor.number + "))");
  }

  @Override
  public void close() throws SQLException {
    for (Actor actor : actors) {
      actor.connection.close();
    }
    observer.close();
    threads.shutdownNow();
  }
}
