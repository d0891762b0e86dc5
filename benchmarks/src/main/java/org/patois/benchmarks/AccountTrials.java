package org.patois.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Many short changes to a table of accounts: from eight connections, and for a long time. */
final class AccountTrials {
  private static final int ACCOUNTS = 100_000;
  private static final int BALANCE = 1000;
  private static final int CONNECTIONS = 8;
  private static final int WARM_UP_SECONDS = 15;
  private static final int SECONDS = 6;
  private static final int UPDATES = 10_000_000;
  private static final String ADD = "UPDATE accounts SET balance = balance + ? WHERE id = ?";

  private AccountTrials() {}

  private static void load(Connection connection) throws SQLException {
    Peer.execute(connection, "CREATE TABLE accounts (id INTEGER PRIMARY KEY, balance INTEGER)");
    Peer.insert(
        connection,
        "INSERT INTO accounts VALUES (?, ?)",
        IntStream.range(0, ACCOUNTS).mapToObj(id -> new Object[] {id, BALANCE}).iterator());
  }

  private static void add(PreparedStatement update, int account, int amount) throws SQLException {
    update.setInt(1, amount);
    update.setInt(2, account);
    if (update.executeUpdate() != 1) {
      throw new IllegalStateException("account " + account + " was not updated");
    }
  }

  private static void checkTotal(Connection connection, long added) throws SQLException {
    List<String> total = Trial.query(connection, "SELECT sum(balance) FROM accounts");
    if (!total.equals(List.of(Long.toString((long) ACCOUNTS * BALANCE + added)))) {
      throw new IllegalStateException("the accounts add up to " + total);
    }
  }

  /** Prints how many transfers commit in a second. */
  static void transfers(Peer peer) throws SQLException {
    try (Connection connection = peer.connectToShared()) {
      load(connection);
      transferFor(peer, WARM_UP_SECONDS);
      long start = System.nanoTime();
      long count = transferFor(peer, SECONDS);
      Trial.print("Eight connections", count * 1e9 / (System.nanoTime() - start));
      checkTotal(connection, 0);
    }
  }

  private static long transferFor(Peer peer, int seconds) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    ExecutorService threads = Executors.newFixedThreadPool(CONNECTIONS);
    try {
      List<CompletableFuture<Long>> counts =
          IntStream.range(0, CONNECTIONS)
              .mapToObj(
                  seed ->
                      CompletableFuture.supplyAsync(
                          () -> transferUntil(peer, end, new SplittableRandom(seed)), threads))
              .toList();
      return counts.stream().mapToLong(CompletableFuture::join).sum();
    } finally {
      threads.shutdown();
    }
  }

  /** Each transfer changes its lower account first, so that no two deadlock. */
  private static long transferUntil(Peer peer, long end, SplittableRandom random) {
    try (Connection connection = peer.connectToShared();
        PreparedStatement update = connection.prepareStatement(ADD)) {
      connection.setAutoCommit(false);
      long count = 0;
      for (; System.nanoTime() < end; count++) {
        int one = random.nextInt(ACCOUNTS);
        int other = random.nextInt(ACCOUNTS);
        int amount = random.nextInt(-100, 100);
        add(update, Math.min(one, other), amount);
        add(update, Math.max(one, other), -amount);
        connection.commit();
      }
      return count;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Prints the heap that the table takes before and after its updates, each committed alone. */
  static void churn(Peer peer) throws SQLException {
    try (Connection connection = peer.connect()) {
      // What the first statements load, or leave for a second collection, is no part of the table.
      load(connection);
      Peer.execute(connection, "DROP TABLE accounts");
      Trial.usedHeap();
      long empty = Trial.usedHeap();
      load(connection);
      try (PreparedStatement update = connection.prepareStatement(ADD)) {
        SplittableRandom random = new SplittableRandom(0);
        add(update, 0, 0);
        long before = Trial.usedHeap() - empty;
        for (int i = 0; i < UPDATES; i++) {
          add(update, random.nextInt(ACCOUNTS), 1);
        }
        long after = Trial.usedHeap() - empty;
        Trial.print("Before, MB", before / 1e6);
        Trial.print("After, MB", after / 1e6);
        Trial.print("After over before", (double) after / before);
      }
      checkTotal(connection, UPDATES);
    }
  }
}
