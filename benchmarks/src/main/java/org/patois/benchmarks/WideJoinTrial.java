package org.patois.benchmarks;

import com.google.common.math.Quantiles;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times joins of many small tables, each with a text of its own so that it is planned anew. */
final class WideJoinTrial {
  private static final int TABLES = 64;
  private static final int ROWS = 10;
  private static final int WARM_UPS = 40;
  private static final int ROUNDS = 21;

  private WideJoinTrial() {}

  static void run(Peer peer) throws SQLException {
    try (Connection connection = peer.connect()) {
      for (int table = 0; table < TABLES; table++) {
        peer.load(
            connection,
            "t" + table,
            List.of("a INTEGER", "b INTEGER"),
            IntStream.range(0, ROWS)
                .<@Nullable Object[]>mapToObj(i -> new Object[] {i, (i + 3) % ROWS})
                .iterator());
      }
      Random random = new Random(TABLES);
      time("Chain", connection, table -> table - 1, random);
      time("Star", connection, table -> 0, random);
      time("Tree", connection, random::nextInt, random);
    }
  }

  /** Takes, for each table but the first, an earlier one that it is linked to. */
  private static void time(
      String name, Connection connection, IntUnaryOperator partner, Random random)
      throws SQLException {
    double[] millis = new double[ROUNDS];
    for (int round = -WARM_UPS; round < ROUNDS; round++) {
      List<String> tables = new ArrayList<>(List.of("t0"));
      List<String> links = new ArrayList<>();
      for (int table = 1; table < TABLES; table++) {
        tables.add("t" + table);
        links.add("t%d.a = t%d.b".formatted(table, partner.applyAsInt(table)));
      }
      Collections.shuffle(tables, random);
      Collections.shuffle(links, random);
      String sql =
          "SELECT count(*) FROM "
              + String.join(", ", tables)
              + " WHERE "
              + String.join(" AND ", links);
      long start = System.nanoTime();
      List<String> answer = Trial.query(connection, sql);
      millis[Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
      if (!answer.equals(List.of(Integer.toString(ROWS)))) {
        throw new IllegalStateException(sql + " gave " + answer);
      }
    }
    Trial.print(name, Quantiles.median().compute(millis));
  }
}
