package org.patois.storage;

/** Counts distinct hashes to within about two percent, in 4 KB: HyperLogLog (Flajolet 2007). */
final class DistinctSketch {
  private static final int BITS = 12;
  private static final int SIZE = 1 << BITS;

  /** For the hashes with each prefix, one more than the longest run of zeros after it. */
  private final byte[] runs = new byte[SIZE];

  /** Makes each bit of a number depend on all the others, as the sketch needs. */
  static long mix(long number) {
    long bits = (number ^ (number >>> 32)) * 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 29)) * 0xBF58476D1CE4E5B9L;
    return bits ^ (bits >>> 32);
  }

  void add(long hash) {
    int prefix = (int) (hash >>> (Long.SIZE - BITS));
    int run = Long.numberOfLeadingZeros((hash << BITS) | (SIZE - 1)) + 1;
    if (run > runs[prefix]) {
      runs[prefix] = (byte) run;
    }
  }

  double count() {
    double sum = 0;
    int empty = 0;
    for (byte run : runs) {
      sum += Math.scalb(1.0, -run);
      empty += run == 0 ? 1 : 0;
    }
    double estimate = 0.7213 * SIZE * SIZE / sum;
    // While many prefixes are unused, their number tells more.
    return estimate < 3 * SIZE && empty > 0 ? SIZE * Math.log((double) SIZE / empty) : estimate;
  }
}
