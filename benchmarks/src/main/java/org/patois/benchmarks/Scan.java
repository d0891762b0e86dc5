package org.patois.benchmarks;

/** The queries over a million rows. */
public enum Scan {
  INTEGERS("SELECT sum((a * 3 + b) % 7 - a / 10) FROM facts WHERE a + b > 500"),
  FLOATS("SELECT sum(x * y + x / (y + 1)) FROM facts WHERE x < 0.8"),
  CASE_NULLS(
      "SELECT sum(CASE WHEN n IS NULL THEN 0 WHEN n < 50 THEN n ELSE coalesce(nullif(n, 77), 1) * 2 END) FROM facts"),
  LIKE("SELECT count(*) FROM facts WHERE s LIKE '%ginger%7%'"),
  STRINGS("SELECT sum(length(replace(upper(substr(s, 3, 10)), 'A', 'xy'))) FROM facts"),
  DECIMALS("SELECT sum(price * 1.07 - 0.5) FROM facts WHERE price > 100"),
  GROUP_BY("SELECT grp, count(*), sum(a), max(x) FROM facts GROUP BY grp ORDER BY grp"),
  HASH_JOIN(
      "SELECT d.category, sum(f.a * d.weight) FROM facts f JOIN dims d ON f.dim = d.id GROUP BY d.category ORDER BY d.category"),
  TPCH_Q1(
      """
      SELECT l_returnflag, l_linestatus, sum(l_quantity), sum(l_extendedprice),
        sum(l_extendedprice * (1 - l_discount)), sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)),
        avg(l_quantity), avg(l_extendedprice), avg(l_discount), count(*)
      FROM lineitem WHERE l_shipdate <= DATE '1998-09-02'
      GROUP BY l_returnflag, l_linestatus ORDER BY l_returnflag, l_linestatus"""),
  TPCH_Q6(
      """
      SELECT sum(l_extendedprice * l_discount) FROM lineitem
      WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
        AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24""");

  private final String sql;

  Scan(String sql) {
    this.sql = sql;
  }

  /** Stock Calcite has neither substr nor length, and SQLite no date literal. */
  String sqlFor(Peer peer) {
    if (peer == Peer.CALCITE) {
      return sql.replace("substr(", "substring(").replace("length(", "char_length(");
    }
    return peer.isDynamic() ? sql.replace("DATE '", "'") : sql;
  }
}
