package org.patois.type;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Lists;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Text with bytes that are no UTF-8. */
class Utf8Test {
  private static final List<String> IN_BYTE_ORDER =
      List.of("61", "6180", "80", "c341", "c3a9", "efbfbd", "f09f9880", "ff");

  private static String text(String hex) {
    return Utf8.decode(HexFormat.of().parseHex(hex));
  }

  @Test
  void strayBytesSurviveARoundTrip() {
    for (String hex : IN_BYTE_ORDER) {
      assertEquals(hex, HexFormat.of().formatHex(Utf8.encode(text(hex))));
    }
  }

  @Test
  void textSortsByItsBytes() {
    List<String> texts = IN_BYTE_ORDER.stream().map(Utf8Test::text).toList();
    assertEquals(texts, Lists.reverse(texts).stream().sorted(Collation.DEFAULT).toList());
  }

  @Test
  void twoHalvesMakeACharacter() {
    assertEquals("é", Utf8.concat(text("c3"), text("a9")));
  }
}
