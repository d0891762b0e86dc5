package org.patois.type;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.Locale;
import org.junit.jupiter.api.Test;

class AsciiCaseTest {
  @Test
  void agreesWithJavaOnAsciiAndDeclinesTheRest() {
    for (int c = 0; c <= Character.MAX_VALUE; c++) {
      String text = "aZ" + (char) c;
      if (c < 128) {
        assertEquals(text.toUpperCase(Locale.ROOT), AsciiCase.upper(text));
        assertEquals(text.toLowerCase(Locale.ROOT), AsciiCase.lower(text));
      } else {
        assertNull(AsciiCase.upper(text));
        assertNull(AsciiCase.lower(text));
      }
    }
  }
}
