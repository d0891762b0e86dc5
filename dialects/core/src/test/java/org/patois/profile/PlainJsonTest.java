package org.patois.profile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainJsonTest {
  @Test
  void givesTheValuesAndPlacesThatJacksonDoes() {
    String text =
        """
        {
          "version": 1, "zero": 0,
          "lexical": {"a": true, "b" : false, "none": {}},
          "precedence": [{"operators": ["<>", " x "]}, [], 63]
        }
        """;
    assertEquals(
        ProfileJson.parse("f", text.getBytes(StandardCharsets.UTF_8)), PlainJson.read("f", text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{",
        "[1,]",
        "[,1]",
        "[1 2]",
        "[01]",
        "[1.5]",
        "[-1]",
        "[12345678901]",
        "[null]",
        "[\"a",
        "[\"\\n\"]",
        "[\"é\"]",
        "{\"a\": 1,}",
        "{\"a\" 1}",
        "{\"a\": 1, \"a\": 2}",
        "{} x"
      })
  void declinesMistakesAndRarerForms(String text) {
    assertNull(PlainJson.read("f", text));
  }
}
