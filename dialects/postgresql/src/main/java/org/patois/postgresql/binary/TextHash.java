package org.patois.postgresql.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.patois.function.SqlFunction;

/**
 * Bob Jenkins's lookup3, with the start and the last block that PostgreSQL gives it. The values are
 * those of a little-endian server, in UTF-8.
 */
public final class TextHash {
  private static final int BLOCK = 3 * Integer.BYTES;
  private static final int START = 0x9e3779b9 + 3_923_095;
  private static final int[] MIXING_TURNS = {4, 6, 8, 16, 19, 4};
  private static final int[] FINAL_TURNS = {14, 11, 25, 16, 4, 14, 24};

  private TextHash() {}

  @SqlFunction(
      value = "hashtext(text) -> int4",
      help = "A hash, such as applications take for the key of an advisory lock.",
      safe = true)
  public static int hash(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    int blocks = bytes.length / BLOCK;
    ByteBuffer words =
        ByteBuffer.wrap(Arrays.copyOf(bytes, (blocks + 1) * BLOCK)).order(ByteOrder.LITTLE_ENDIAN);
    int[] state = new int[3];
    Arrays.fill(state, START + bytes.length);
    for (int block = 0; block < blocks; block++) {
      for (int i = 0; i < 3; i++) {
        state[i] += words.getInt();
      }
      mix(state);
    }
    state[0] += words.getInt();
    state[1] += words.getInt();
    // The last block is never full, and leaves the lowest byte of its third word unused.
    state[2] += words.getInt() << Byte.SIZE;
    for (int step = 0; step < FINAL_TURNS.length; step++) {
      int previous = state[(step + 1) % 3];
      int target = (step + 2) % 3;
      state[target] = (state[target] ^ previous) - Integer.rotateLeft(previous, FINAL_TURNS[step]);
    }
    return state[2];
  }

  private static void mix(int[] state) {
    for (int step = 0; step < MIXING_TURNS.length; step++) {
      int target = step % 3;
      int previous = (step + 2) % 3;
      state[target] -= state[previous];
      state[target] ^= Integer.rotateLeft(state[previous], MIXING_TURNS[step]);
      state[previous] += state[(step + 1) % 3];
    }
  }
}
