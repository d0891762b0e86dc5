package org.patois.benchmarks;

import java.util.SplittableRandom;

/** The statements that find their rows in a {@link Shop} by key. The reads come first. */
enum Keyed {
  PRIMARY_KEY("SELECT code, amount FROM orders WHERE id = ?", draw -> of(draw.order())),
  UNIQUE_TEXT(
      "SELECT id, region FROM customers WHERE email = ?", draw -> of(Shop.email(draw.customer()))),
  EQUALITY("SELECT id, amount FROM orders WHERE customer = ?", draw -> of(draw.customer())),
  RANGE(
      "SELECT count(*), sum(amount) FROM orders WHERE placed BETWEEN ? AND ?",
      draw -> {
        int start = draw.order();
        return of(start, start + 20);
      }),
  IN_LIST(
      "SELECT id, amount FROM orders WHERE id IN (?, ?, ?, ?, ?)",
      draw -> of(draw.order(), draw.order(), draw.order(), draw.order(), draw.order())),
  OR(
      "SELECT id, amount FROM orders WHERE id = ? OR placed = ?",
      draw -> of(draw.order(), draw.order())),
  PREFIX_LIKE(
      "SELECT id FROM orders WHERE code LIKE ?",
      draw -> of(Shop.code(draw.order()).substring(0, 9) + "%")),
  LATEST(
      "SELECT placed FROM orders WHERE customer = ? ORDER BY placed DESC LIMIT 3",
      draw -> of(draw.customer())),
  NEXT_PAGE(
      "SELECT id, amount FROM orders WHERE (placed, id) > (?, ?) ORDER BY placed, id LIMIT 10",
      draw -> of(draw.order(), draw.order())),
  MAXIMUM("SELECT max(placed) FROM orders WHERE placed < ?", draw -> of(draw.order())),
  JOIN_TO_PARENT(
      "SELECT c.email, o.amount FROM orders o JOIN customers c ON c.id = o.customer WHERE o.id = ?",
      draw -> of(draw.order())),
  JOIN_FROM_PARENT(
      "SELECT o.id, c.region FROM orders o JOIN customers c ON c.id = o.customer WHERE c.email = ?",
      draw -> of(Shop.email(draw.customer()))),
  OUTER_JOIN(
      "SELECT c.region, o.amount FROM customers c LEFT JOIN orders o ON o.customer = c.id WHERE c.id = ?",
      draw -> of(draw.customer())),
  CORRELATED(
      "SELECT (SELECT sum(amount) FROM orders o WHERE o.customer = c.id) FROM customers c WHERE c.id = ?",
      draw -> of(draw.customer())),
  IN_SUB_QUERY(
      "SELECT email FROM customers WHERE id IN (SELECT customer FROM orders WHERE placed = ?)",
      draw -> of(draw.order())),
  UPDATE("UPDATE orders SET amount = amount + 1 WHERE id = ?", draw -> of(draw.order())),
  UPDATE_INDEXED(
      "UPDATE orders SET placed = ? WHERE id = ?", draw -> of(draw.order(), draw.order())),
  UPDATE_FOREIGN_KEY(
      "UPDATE orders SET customer = ? WHERE id = ?", draw -> of(draw.customer(), draw.order())),
  INSERT("INSERT INTO orders VALUES (?, ?, ?, ?, ?)", Draw::newOrder),
  UPSERT(
      "INSERT INTO customers VALUES (?, ?, ?) ON CONFLICT (id) DO UPDATE SET region = excluded.region",
      draw -> {
        // Half of these are new.
        int id = draw.customer() + draw.random.nextInt(2) * draw.shop.customers();
        return of(id, Shop.email(id), draw.random.nextInt(Shop.REGIONS));
      }),
  DELETE("DELETE FROM orders WHERE id = ?", draw -> of(draw.unused(draw.shop.orders()))),
  DELETE_CASCADE(
      "DELETE FROM customers WHERE id = ?", draw -> of(draw.unused(draw.shop.customers())));

  final Arguments arguments;
  private final String sql;

  /** Gives the arguments of the next run. */
  interface Arguments {
    Object[] next(Draw draw);
  }

  /** Random keys, the same for every engine. */
  static final class Draw {
    /** A prime, so that its multiples reach every key once. */
    private static final long STRIDE = 1_299_709;

    private final Shop shop;
    private final SplittableRandom random;
    private int count;

    Draw(Shop shop, Keyed statement) {
      this.shop = shop;
      this.random = new SplittableRandom(1 + statement.ordinal());
    }

    int order() {
      return random.nextInt(shop.orders());
    }

    int customer() {
      return random.nextInt(shop.customers());
    }

    int unused(int keys) {
      return (int) (count++ * STRIDE % keys);
    }

    Object[] newOrder() {
      return shop.order(shop.orders() + count++, random);
    }
  }

  Keyed(String sql, Arguments arguments) {
    this.sql = sql;
    this.arguments = arguments;
  }

  private static Object[] of(Object... values) {
    return values;
  }

  boolean writes() {
    return !sql.startsWith("SELECT");
  }

  /** H2 has no ON CONFLICT. */
  String sqlFor(Peer peer) {
    return peer == Peer.H2 && this == UPSERT
        ? "MERGE INTO customers KEY (id) VALUES (?, ?, ?)"
        : sql;
  }
}
