package org.patois.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.patois.error.SqlError;

/** LIKE with a backslash as its escape. */
class LikePatternTest {
  @Test
  void wildcardsMatchCharactersAndRuns() {
    assertTrue(LikePattern.compile("a_c%").matches("a😀cd"));
    assertFalse(LikePattern.compile("a_c%").matches("ac"));
  }

  @Test
  void anEscapedWildcardIsItself() {
    assertTrue(LikePattern.compile("5\\%").matches("5%"));
    assertFalse(LikePattern.compile("5\\%").matches("50"));
  }

  @Test
  void aFinalEscapeFailsOnlyTextsThatReachIt() {
    LikePattern pattern = LikePattern.compile("a\\");
    assertFalse(pattern.matches("b"));
    assertEquals("22025", assertThrows(SqlError.class, () -> pattern.matches("ab")).state());
  }
}
