package org.patois;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The profile files of format 1, as they were released, still open and mean the same. */
class ReleasedProfilesTest {
  private static final Path FOLDER = Path.of("src", "test", "resources", "profiles-v1");

  private static String value(Path profile, String expression) {
    return Patois.fromFile(profile).compile(expression).evaluateAs(String.class);
  }

  @Test
  void theExampleKeepsItsChoices() {
    Path example = FOLDER.resolve("reporting.json");
    assertEquals("3.5", value(example, "round(7 / 2, 1)"));
    assertNull(value(example, "1 / 0"));
    assertEquals("3", value(example, "len('abc')"));
  }

  /** A user's copy of a family's first profile extends it, since only ours may name a family. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      postgresql; 2 ^ 3 ^ 2; 64
      postgresql-8.2; 'a\\x41'; aA
      sqlite; 2 * 3 || 4; 68
      qdb; 7 / 2; 3
      cockroachdb; 7 // 2; 3""")
  void aCopyOfABuiltInProfileOpens(
      String name, String expression, String expected, @TempDir Path folder) throws IOException {
    String released = Files.readString(FOLDER.resolve(name + ".json"));
    Path copy =
        Files.writeString(
            folder.resolve("copy.json"), released.replace("\"family\"", "\"extends\""));
    assertEquals(expected, value(copy, expression));
  }
}
