package org.patois.benchmarks;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The indexed tables of the keyed statements: orders, and a customer for every ten of them. */
record Shop(int orders) {
  static final int REGIONS = 50;

  private static final int ORDERS_PER_CUSTOMER = 10;

  int customers() {
    return orders / ORDERS_PER_CUSTOMER;
  }

  static String email(int customer) {
    return "user" + customer + "@example.org";
  }

  /** Ten numbers share all of a code but its last digit. */
  static String code(int number) {
    return "c" + (100_000_000 + number);
  }

  Object[] order(int id, SplittableRandom random) {
    return new Object[] {
      id,
      random.nextInt(customers()),
      random.nextInt(orders),
      code(random.nextInt(orders)),
      random.nextInt(1000)
    };
  }

  void load(Peer peer, Connection connection) throws SQLException {
    if (peer.isDynamic()) {
      Peer.execute(connection, "PRAGMA foreign_keys = ON");
    }
    Peer.execute(
        connection,
        "CREATE TABLE customers (id INTEGER PRIMARY KEY, email VARCHAR(40) UNIQUE, region INTEGER)");
    Peer.execute(
        connection,
        """
        CREATE TABLE orders (id INTEGER PRIMARY KEY,
          customer INTEGER REFERENCES customers (id) ON DELETE CASCADE,
          placed INTEGER, code VARCHAR(12), amount INTEGER)""");
    SplittableRandom random = new SplittableRandom(0);
    Peer.insert(
        connection,
        "INSERT INTO customers VALUES (?, ?, ?)",
        IntStream.range(0, customers())
            .mapToObj(id -> new Object[] {id, email(id), random.nextInt(REGIONS)})
            .iterator());
    Peer.insert(
        connection,
        "INSERT INTO orders VALUES (?, ?, ?, ?, ?)",
        IntStream.range(0, orders).mapToObj(id -> order(id, random)).iterator());
    Peer.execute(connection, "CREATE INDEX by_customer ON orders (customer, placed)");
    Peer.execute(connection, "CREATE INDEX by_time ON orders (placed, id)");
    // SQLite's LIKE ignores case, so only such an index serves it.
    String collation = peer.isDynamic() ? " COLLATE NOCASE" : "";
    Peer.execute(connection, "CREATE INDEX by_code ON orders (code" + collation + ")");
  }
}
