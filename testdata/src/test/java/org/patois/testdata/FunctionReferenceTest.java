package org.patois.testdata;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the pages under docs/functions in step with the declarations. */
class FunctionReferenceTest {
  @ParameterizedTest
  @CsvSource({"postgresql, PostgreSQL", "sqlite, SQLite", "cockroachdb, CockroachDB"})
  void pageIsCurrent(String profile, String engine) throws IOException {
    Path page = Path.of("..", "docs", "functions", profile + ".md");
    String current = FunctionReference.of(profile, engine);
    if (System.getProperty("regenerate") != null) {
      Files.writeString(page, current);
    }
    assertTrue(
        Files.readString(page).equals(current),
        page + " is out of date. Run: " + FunctionReference.COMMAND);
  }
}
