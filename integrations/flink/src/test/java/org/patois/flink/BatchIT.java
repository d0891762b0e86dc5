package org.patois.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.LongBinaryOperator;
import org.apache.flink.table.api.Table;
import org.apache.flink.util.ExceptionUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.Patois;
import org.patois.error.SqlError;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;

/** Batch jobs of each family on a MiniCluster. A job is slow to start, so each asks many things. */
class BatchIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          postgresql # SELECT kind, price * 2, price / 3, sold + 1, ARRAY[id, n], ROW(id, kind), \
            jsonb_build_object('p', price), kind < 'B' COLLATE "en-x-icu", qty, \
            (SELECT string_agg(g::text, '') FROM generate_series(id, 1, -1) AS g) \
            FROM item LEFT JOIN sale ON item = id AND qty <> 0 AND 10 / qty > 2 \
            WHERE id <> 6 AND 6 / (6 - id) > 0 ORDER BY kind DESC, id, qty LIMIT 5 OFFSET 1
          postgresql # SELECT weight = 0, sold, count(*), count(DISTINCT kind), sum(n), avg(price), \
            stddev(price), sum(price / 3) FILTER (WHERE id > 1), max(kind), grouping(sold), \
            percentile_cont(0.5) WITHIN GROUP (ORDER BY id), array_agg(kind ORDER BY id DESC) \
            FROM item GROUP BY ROLLUP (weight, sold)
          postgresql # SELECT id, rank() OVER (ORDER BY kind), lead(id, 2, -1) OVER w, \
            ntile(4) OVER w, last_value(kind) OVER (w ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING), \
            sum(price) OVER (ORDER BY sold GROUPS 1 PRECEDING), \
            array_agg(id) FILTER (WHERE id > 1) OVER (ORDER BY price GROUPS 1 PRECEDING EXCLUDE TIES) \
              @> ARRAY[id, 6], \
            sum(id) OVER (PARTITION BY weight ORDER BY price RANGE 1 PRECEDING EXCLUDE TIES) \
            FROM item WINDOW w AS (ORDER BY id DESC)
          postgresql # SELECT id, (id, 2) IN (SELECT item, qty FROM sale), \
            id + 1 > ALL (SELECT qty FROM sale WHERE note = 'x'), id NOT IN (SELECT item FROM sale) \
            FROM item
          postgresql # SELECT count(*), (SELECT max(qty) FROM sale) FROM item HAVING count(*) > 6 \
            UNION ALL SELECT DISTINCT id, 0 FROM item, sale WHERE qty > 99 UNION ALL SELECT 1, 1
          sqlite # SELECT kind COLLATE NOCASE = 'a', sum(price), total(weight), max(id), sold, \
            typeof(sum(price)), group_concat(id ORDER BY id), n FROM item \
            WHERE sold > '2020-06-15' OR sold IS NULL GROUP BY kind COLLATE NOCASE
          sqlite # WITH RECURSIVE r (depth, id) AS (SELECT 0, 1 UNION SELECT depth + 1, qty \
            FROM r JOIN sale ON item = id WHERE depth < 2) SELECT id + 0.5 FROM r \
            EXCEPT SELECT weight FROM item UNION ALL SELECT hex(CAST(x'ff' AS TEXT) || 'a')
          cockroachdb # SELECT kind, sum(price), avg(qty), max(sold), sum(id / 2), \
            min(sold::timestamptz)::string FROM item FULL JOIN sale ON price = qty / 2 OR id = item \
            GROUP BY kind ORDER BY kind
          """)
  void givesTheDirectPathsAnswer(String profile, String sql) throws Exception {
    try (Shop shop = new Shop(Patois.named(profile), folder, Map.of())) {
      shop.assertExact(sql);
    }
  }

  @Test
  void keepsTheStateOfARunTimeError() throws Exception {
    try (Shop shop = new Shop(Patois.POSTGRESQL, folder, Map.of())) {
      Table table =
          shop.dialect.sqlQuery("SELECT (SELECT qty FROM sale WHERE item = id) FROM item");
      Throwable thrown = assertThrows(Exception.class, () -> Shop.rows(table.execute()));
      assertEquals(
          "21000", ExceptionUtils.findThrowable(thrown, SqlError.class).orElseThrow().state());
    }
  }

  @Test
  void insertsAsTheEngineAssigns() throws Exception {
    try (Shop shop =
        new Shop(Patois.POSTGRESQL, folder, Map.of("table.local-time-zone", "Asia/Tokyo"))) {
      Path out = folder.resolve("out");
      shop.flink.executeSql(
          """
          CREATE TABLE `odd``name` (n TINYINT NOT NULL, twice AS n * 2, third DECIMAL(5, 2), unset INT,
            `at` TIMESTAMP(0), tags ARRAY<STRING>)
          WITH ('connector' = 'filesystem', 'format' = 'json', 'path' = '%s')"""
              .formatted(out.toUri()));
      shop.dialect
          .executeSql(
              """
              INSERT INTO "odd`name" (tags, n, third, "at")
              SELECT ARRAY[kind, '`''\\'], id, price / 9, timestamptz '2024-01-01 00:00:00.6Z'
              FROM item WHERE id = 1""")
          .await();
      Table stored =
          shop.dialect.sqlQuery("SELECT n, twice, third, unset, \"at\", tags[2] FROM \"odd`name\"");
      assertEquals(List.of("1|2|0.17|null|2024-01-01T09:00:01|`'\\"), Shop.rows(stored.execute()));
    }
  }

  /** A user's functions. The aggregate cannot merge, and its state cannot be written as bytes. */
  public static final class Custom {
    @SqlFunction(value = "twice(int4) -> int4", help = "Doubles.")
    public static int twice(int n) {
      return 2 * n;
    }

    /** Multiplies. */
    @SqlAggregate(value = "product(int4) -> int8", help = "Multiplies.")
    public static final class Product {
      private final LongBinaryOperator times = Math::multiplyExact;
      private long product = 1;

      public void add(int n) {
        product = times.applyAsLong(product, n);
      }

      public long result() {
        return product;
      }
    }
  }

  @Test
  void runsAUsersProfileAndFunctions() throws Exception {
    Patois own =
        Patois.fromFile(Path.of("../../docs/examples/reporting.json"))
            .withFunctions(Custom.class, Custom.Product.class);
    try (Shop shop = new Shop(Patois.POSTGRESQL, folder, Map.of())) {
      Table table =
          FlinkDialect.of(own, shop.flink)
              .sqlQuery("SELECT product(twice(id)) AS p, max(len(kind)), max(id / 0) FROM item");
      assertEquals(List.of("p", "max", "max0"), table.getResolvedSchema().getColumnNames());
      assertEquals(List.of("46080|1|null"), Shop.rows(table.execute()));
    }
  }
}
