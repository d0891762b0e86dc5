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

/** Runs each file under {@code sql/<profile>}, as it comes, without rules, and all compiled. */
class LogicTest {
  static List<Path> files(String profile) throws IOException {
    try (Stream<Path> files = Files.list(Path.of("sql", profile))) {
      return files.sorted().toList();
    }
  }

  static List<org.junit.jupiter.params.provider.Arguments> cases() throws IOException {
    List<org.junit.jupiter.params.provider.Arguments> cases = new ArrayList<>();
    for (String profile : Profile.builtIn()) {
      for (Path file : files(profile)) {
        for (String options : List.of("", ";rules=off", ";codegen=always")) {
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
