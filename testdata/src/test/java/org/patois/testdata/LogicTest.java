package org.patois.testdata;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.profile.Profile;

/**
 * Runs each file under {@code sql/<profile>}, as it comes, without rules, and all compiled. Calcite
 * takes long to compile a query, so only one file in so many, the property {@code enumerableEvery},
 * also runs on its operators.
 */
class LogicTest {
  private static final int ENUMERABLE_EVERY = Integer.getInteger("enumerableEvery", 8);

  static List<Path> files(String profile) throws IOException {
    try (Stream<Path> files = Files.list(Path.of("sql", profile))) {
      return files.sorted().toList();
    }
  }

  static List<org.junit.jupiter.params.provider.Arguments> cases() throws IOException {
    List<org.junit.jupiter.params.provider.Arguments> cases = new ArrayList<>();
    int seen = 0;
    for (String profile : Profile.builtIn()) {
      for (Path file : files(profile)) {
        List<String> ways = new ArrayList<>(List.of("", ";rules=off", ";codegen=always"));
        if (seen++ % ENUMERABLE_EVERY == 0) {
          ways.add(";backend=enumerable");
        }
        for (String options : ways) {
          cases.add(
              org.junit.jupiter.params.provider.Arguments.of(
                  file, "jdbc:patois:" + profile + options));
        }
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheRecordedAnswers(Path file, String url) throws IOException, SQLException {
    LogicScript script = LogicScript.read(file);
    assertFalse(script.entries().isEmpty());
    try (Connection connection = DriverManager.getConnection(url)) {
      assertEquals("", String.join("\n", script.run(connection)));
    }
  }
}
