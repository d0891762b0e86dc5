package org.patois.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Full chunks code or pack their strings, and give every one back as it was. */
class TextPackerTest {
  private static final int ROWS = 2 * Chunk.CAPACITY + 10;

  private static Object[] row(int id) {
    return new Object[] {
      id % 11 == 0 ? null : "é" + id % 300, id % 13 == 0 ? null : id % 17 == 0 ? "" + id : "😀" + id
    };
  }

  private static RowStore filled() {
    RowStore rows = new RowStore(2);
    Object owner = new Object();
    IntStream.range(0, ROWS).forEach(id -> rows.put(id, row(id), 0, 1, owner));
    rows.finish();
    return rows;
  }

  @Test
  void fewStringsShareADictionaryAndManyArePacked() {
    RowStore rows = filled();
    List<Chunk> chunks = Lists.newArrayList(rows.chunks());
    assertEquals(
        List.of(
            Layout.CODED, Layout.PACKED, Layout.CODED, Layout.PACKED, Layout.STRING, Layout.STRING),
        chunks.stream()
            .flatMap(chunk -> Stream.of(chunk.column(0).layout(), chunk.column(1).layout()))
            .toList());
    assertSame(chunks.get(0).column(0).dictionary(), chunks.get(1).column(0).dictionary());
    IntStream.range(0, ROWS).forEach(id -> assertArrayEquals(row(id), rows.row(id)));
  }

  @Test
  void aChangeLeavesTheOlderVersionAsItWas() {
    RowStore older = filled();
    RowStore newer = new RowStore(older);
    Object[] changed = {"new", null};
    newer.put(5, changed, 1, 0, new Object());
    Chunk merged = newer.chunks().iterator().next();
    assertArrayEquals(changed, merged.row(5));
    assertArrayEquals(row(6), merged.row(6));
    assertArrayEquals(row(5), older.chunks().iterator().next().row(5));
  }
}
