package org.patois.benchmarks;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tables, with rows that are the same for every engine. */
enum Dataset {
  FACTS(
      "id INTEGER, a INTEGER, b INTEGER, x DOUBLE PRECISION, y DOUBLE PRECISION, n INTEGER, s VARCHAR(40), price DECIMAL(12,2), grp INTEGER, dim INTEGER") {
    @Override
    @Nullable Object[] row(int id, SplittableRandom random) {
      String text =
          WORDS.get(random.nextInt(WORDS.size()))
              + " "
              + WORDS.get(random.nextInt(WORDS.size()))
              + " "
              + random.nextInt(100_000);
      return new Object[] {
        id,
        random.nextInt(1000),
        random.nextInt(1000),
        random.nextDouble(),
        random.nextDouble(),
        random.nextInt(5) == 0 ? null : random.nextInt(100),
        text,
        cents(random.nextInt(1_000_000)),
        random.nextInt(1000),
        random.nextInt(DIMENSIONS)
      };
    }
  },
  DIMS("id INTEGER, category INTEGER, weight INTEGER") {
    @Override
    @Nullable Object[] row(int id, SplittableRandom random) {
      return new Object[] {id, random.nextInt(20), random.nextInt(10)};
    }
  },
  /** The columns of TPC-H's lineitem that Q1 and Q6 read, with values in its ranges. */
  LINEITEM(
      "l_quantity DECIMAL(12,2), l_extendedprice DECIMAL(12,2), l_discount DECIMAL(12,2), l_tax DECIMAL(12,2), l_returnflag VARCHAR(1), l_linestatus VARCHAR(1), l_shipdate DATE") {
    @Override
    @Nullable Object[] row(int id, SplittableRandom random) {
      int quantity = 1 + random.nextInt(50);
      LocalDate shipped = LocalDate.of(1992, 1, 2).plusDays(random.nextInt(2526));
      LocalDate today = LocalDate.of(1995, 6, 17);
      String flag =
          shipped.plusDays(1 + random.nextInt(30)).isAfter(today)
              ? "N"
              : random.nextBoolean() ? "R" : "A";
      return new Object[] {
        cents(100L * quantity),
        cents(quantity * (90_000L + random.nextInt(110_000))),
        cents(random.nextInt(11)),
        cents(random.nextInt(9)),
        flag,
        shipped.isAfter(today) ? "O" : "F",
        shipped
      };
    }
  },
  /** Rows of 28 raw bytes. */
  NUMBERS("id INTEGER, a BIGINT, b BIGINT, x DOUBLE PRECISION") {
    @Override
    @Nullable Object[] row(int id, SplittableRandom random) {
      return new Object[] {
        id, (long) random.nextInt(), (long) random.nextInt(1000), random.nextDouble()
      };
    }
  };

  static final int ROWS = 1_000_000;
  static final int DIMENSIONS = 10_000;
  static final int NUMBERS_ROW_BYTES = 28;

  private static final List<String> WORDS =
      List.of(
          "almond", "Basil", "cedar", "Dahlia", "elder", "Fennel", "ginger", "Hazel", "iris",
          "Juniper", "kale", "Lilac");

  final String columns;

  Dataset(String columns) {
    this.columns = columns;
  }

  private static BigDecimal cents(long amount) {
    return BigDecimal.valueOf(amount, 2);
  }

  abstract @Nullable Object[] row(int id, SplittableRandom random);

  Iterator<@Nullable Object[]> rows(int count) {
    SplittableRandom random = new SplittableRandom(ordinal());
    return IntStream.range(0, count).mapToObj(id -> row(id, random)).iterator();
  }

  String table() {
    return name().toLowerCase(Locale.ROOT);
  }
}
