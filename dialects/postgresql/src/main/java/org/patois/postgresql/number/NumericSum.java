package org.patois.postgresql.number;

import java.math.BigDecimal;

/** A running total of finite numerics that allocates nothing while it fits a long. */
public final class NumericSum {
  private long unscaled;
  private int scale;

  /** What did not fit. The total is this plus the scaled long. */
  private BigDecimal spilled = BigDecimal.ZERO;

  public void add(Numeric value) {
    if (value.isCompact()) {
      add(value.unscaled(), value.scale());
    } else {
      spilled = spilled.add(value.toBigDecimal());
    }
  }

  /** Adds {@code digits / 10^digitsScale}. */
  public void add(long digits, int digitsScale) {
    long sum = unscaled + digits;
    if (digitsScale == scale && ((unscaled ^ sum) & (digits ^ sum)) >= 0) {
      unscaled = sum;
    } else {
      addUnaligned(digits, digitsScale);
    }
  }

  private void addUnaligned(long digits, int digitsScale) {
    Numeric sum = Numeric.of(unscaled, scale).add(Numeric.of(digits, digitsScale));
    if (sum.isCompact()) {
      unscaled = sum.unscaled();
      scale = sum.scale();
    } else {
      spilled = spilled.add(sum.toBigDecimal());
      unscaled = 0;
      scale = 0;
    }
  }

  public void add(BigDecimal value) {
    spilled = spilled.add(value);
  }

  /** The total, at the greatest scale of its terms. */
  public BigDecimal total() {
    return spilled.add(BigDecimal.valueOf(unscaled, scale));
  }
}
