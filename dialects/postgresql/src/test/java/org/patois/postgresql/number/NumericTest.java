package org.patois.postgresql.number;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumericTest {
  private static final long[] EDGES = {
    0, 1, -1, 5, 15, -25, 1000, 3037000500L, Long.MAX_VALUE / 10, Long.MAX_VALUE, Long.MIN_VALUE
  };

  private static List<BigDecimal> edgeValues() {
    List<BigDecimal> values = new ArrayList<>();
    for (long digits : EDGES) {
      for (int scale : new int[] {0, 1, 3, 9, 18, 19}) {
        values.add(BigDecimal.valueOf(digits, scale));
      }
    }
    return values;
  }

  @Test
  void compactArithmeticAgreesWithBigDecimal() {
    for (BigDecimal x : edgeValues()) {
      for (BigDecimal y : edgeValues()) {
        Numeric a = Numeric.of(x);
        Numeric b = Numeric.of(y);
        assertEquals(x.add(y), a.add(b).toBigDecimal());
        assertEquals(x.subtract(y), a.subtract(b).toBigDecimal());
        assertEquals(x.multiply(y), a.multiply(b).toBigDecimal());
        assertEquals(x.compareTo(y), a.compareTo(b));
        assertEquals(
            x.setScale(y.scale(), RoundingMode.HALF_UP),
            a.round(y.scale(), RoundingMode.HALF_UP).toBigDecimal());
      }
    }
  }

  @Test
  void trailingZerosDoNotChangeTheHash() {
    for (BigDecimal x : edgeValues()) {
      assertEquals(Numeric.of(x).hashCode(), Numeric.of(x.setScale(40)).hashCode());
    }
  }

  @Test
  void sumSurvivesOverflowAndMixedScales() {
    NumericSum sum = new NumericSum();
    BigDecimal expected = BigDecimal.ZERO;
    for (BigDecimal x : edgeValues()) {
      sum.add(Numeric.of(x));
      expected = expected.add(x);
      assertEquals(expected, sum.total());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 3, 0.33333333333333333333",
    "10000, 3.0, 3333.3333333333333333",
    "0.0001, 7, 0.000014285714285714285714",
    "12345678901234567890.5, 0.7, 17636684144620811272.1"
  })
  void quotientHasTheScaleOfPostgres(String a, String b, String quotient) {
    assertEquals(
        quotient, NumericOperators.divide(NumericCodec.read(a), NumericCodec.read(b)).toString());
  }
}
