package org.patois.type;

/**
 * A decimal that storage and generated code may hold as a long and a scale: 1.50 as 150 and 2. Its
 * {@code +}, {@code -} and {@code *} must be exact. For generated code, the class also has a public
 * static method {@code of(long unscaled, int scale)}.
 */
public interface ScaledDecimal {
  /** The greatest scale whose power of ten fits a long. */
  int MAX_COMPACT_SCALE = 18;

  /** Whether {@link #unscaled} and {@link #scale} give this value. */
  boolean isCompact();

  long unscaled();

  int scale();

  /** The value of this class and scale that has other digits. */
  ScaledDecimal withUnscaled(long digits);

  /** The equal value of the least scale, which is compact if it can be. */
  ScaledDecimal withoutTrailingZeros();
}
