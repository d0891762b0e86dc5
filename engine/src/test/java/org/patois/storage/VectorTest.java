package org.patois.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.patois.type.ScaledDecimal;

/** A column's layout follows its values, and never changes one. */
class VectorTest {
  private record Cents(long unscaled, int scale) implements ScaledDecimal {
    @Override
    public boolean isCompact() {
      return true;
    }

    @Override
    public Cents withoutTrailingZeros() {
      return scale > 0 && unscaled % 10 == 0
          ? new Cents(unscaled / 10, scale - 1).withoutTrailingZeros()
          : this;
    }

    @Override
    public Cents withUnscaled(long digits) {
      return new Cents(digits, scale);
    }
  }

  private static Layout layoutOf(Object... values) {
    Vector vector = new Vector();
    for (int i = 0; i < values.length; i++) {
      vector.set(i, values[i]);
    }
    assertArrayEquals(values, IntStream.range(0, values.length).mapToObj(vector::get).toArray());
    return vector.layout();
  }

  @Test
  void longsWidenWhenOneNeedsIt() {
    assertEquals(Layout.NARROW_LONG, layoutOf(1L, null, -2L));
    assertEquals(Layout.LONG, layoutOf(1L, 1L << 40));
    assertEquals(Layout.OBJECT, layoutOf(1L, "one"));
  }

  @Test
  void anyDecimalsOfOneScaleAreHeldAsLongs() {
    assertEquals(Layout.NARROW_DECIMAL, layoutOf(null, new Cents(150, 2), new Cents(-3, 2)));
    assertEquals(Layout.DECIMAL, layoutOf(new Cents(150, 2), new Cents(1L << 40, 2)));
    assertEquals(Layout.OBJECT, layoutOf(new Cents(150, 2), new Cents(15, 1)));
  }

  @Test
  void aCopyLeavesTheOriginalAsItWas() {
    Vector original = new Vector();
    original.set(0, 1);
    original.copy().set(0, 2);
    assertEquals(1, original.get(0));
  }
}
