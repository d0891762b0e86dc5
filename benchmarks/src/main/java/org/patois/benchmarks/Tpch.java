package org.patois.benchmarks;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterators;
import com.google.common.io.Resources;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tables and queries of TPC-H, from Trino's port of its generator. */
final class Tpch {
  static final int QUERIES = 22;

  /** Without these, SQLite takes minutes for some queries. */
  static final List<String> INDEXES =
      List.of(
          "UNIQUE INDEX part_key ON part (p_partkey)",
          "UNIQUE INDEX supplier_key ON supplier (s_suppkey)",
          "UNIQUE INDEX partsupp_key ON partsupp (ps_partkey, ps_suppkey)",
          "UNIQUE INDEX customer_key ON customer (c_custkey)",
          "UNIQUE INDEX orders_key ON orders (o_orderkey)",
          "UNIQUE INDEX lineitem_key ON lineitem (l_orderkey, l_linenumber)",
          "UNIQUE INDEX nation_key ON nation (n_nationkey)",
          "UNIQUE INDEX region_key ON region (r_regionkey)",
          "INDEX orders_customer ON orders (o_custkey)",
          "INDEX lineitem_part ON lineitem (l_partkey, l_suppkey)");

  private static final Pattern DATE =
      Pattern.compile("(?i)date[ (]'([-\\d]+)'\\)?(?: ([-+]) interval '(\\d+)' (day|month|year))?");

  private Tpch() {}

  /** Loads all tables, and returns the size of their text files. */
  static long load(Peer peer, Connection connection, double scale) throws SQLException {
    long[] bytes = {0};
    for (TpchTable<?> table : TpchTable.getTables()) {
      load(peer, connection, table, scale, bytes);
    }
    return bytes[0];
  }

  private static <E extends TpchEntity> void load(
      Peer peer, Connection connection, TpchTable<E> table, double scale, long[] bytes)
      throws SQLException {
    List<TpchColumn<E>> columns = table.getColumns();
    Iterator<@Nullable Object[]> rows =
        Iterators.transform(
            table.createGenerator(scale, 1, 1).iterator(),
            entity -> {
              String line = entity.toLine();
              bytes[0] += line.length() + 1;
              Iterator<String> cells = Splitter.on('|').split(line).iterator();
              return columns.stream().map(column -> value(column, cells.next(), peer)).toArray();
            });
    List<String> definitions =
        columns.stream().map(column -> column.getColumnName() + " " + type(column)).toList();
    peer.load(connection, table.getTableName(), definitions, rows);
  }

  private static String type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case INTEGER -> "INTEGER";
      case IDENTIFIER -> "BIGINT";
      case DATE -> "DATE";
      case DOUBLE -> "DECIMAL(15,2)";
      case VARCHAR -> "VARCHAR(" + column.getType().getPrecision().orElseThrow() + ")";
    };
  }

  private static Object value(TpchColumn<?> column, String text, Peer peer) {
    return switch (column.getType().getBase()) {
      case INTEGER -> Integer.valueOf(text);
      case IDENTIFIER -> Long.valueOf(text);
      case DATE -> peer.isDynamic() ? text : LocalDate.parse(text);
      case DOUBLE -> peer.isDynamic() ? (Object) Double.valueOf(text) : new BigDecimal(text);
      case VARCHAR -> text;
    };
  }

  /** A query, after any view that it needs. */
  static List<String> statements(int number, Peer peer) {
    String script;
    try {
      script =
          Resources.toString(
              Resources.getResource(TpchTable.class, "queries/q" + number + ".sql"),
              StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    script = script.replaceAll("--.*", "").replaceAll("decimal '([.\\d]+)'", "$1");
    return Splitter.on(';')
        .trimResults()
        .omitEmptyStrings()
        .splitToList(peer.isDynamic() ? forSqlite(script) : script);
  }

  /** SQLite has no dates, no EXTRACT, no OR REPLACE and no column names after an alias. */
  private static String forSqlite(String script) {
    return DATE.matcher(script)
        .replaceAll(date -> "'" + date(date) + "'")
        .replaceAll("extract\\(YEAR FROM (\\w+)\\)", "substr($1, 1, 4)")
        .replace("OR REPLACE VIEW", "VIEW IF NOT EXISTS")
        .replace("count(o_orderkey)", "count(o_orderkey) AS c_count")
        .replace("(c_custkey, c_count)", "");
  }

  private static LocalDate date(MatchResult match) {
    LocalDate date = LocalDate.parse(match.group(1));
    return match.group(2) == null
        ? date
        : date.plus(
            Long.parseLong(match.group(2) + match.group(3)),
            ChronoUnit.valueOf(match.group(4).toUpperCase(Locale.ROOT) + "S"));
  }
}
