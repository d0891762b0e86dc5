package org.patois.testdata;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the SQL cases on the real engines, so that no expected answer is only our own. */
class RecordedAnswersTest {
  static List<Path> postgresqlFiles() throws IOException {
    return files("postgresql");
  }

  static List<Path> sqliteFiles() throws IOException {
    return files("sqlite");
  }

  @ParameterizedTest
  @MethodSource("postgresqlFiles")
  void postgresqlGivesThem(Path file) throws IOException, SQLException {
    try (Connection connection = RealEngines.postgresql()) {
      replay(file, connection);
    }
  }

  @ParameterizedTest
  @MethodSource("sqliteFiles")
  void sqliteGivesThem(Path file) throws IOException, SQLException {
    try (Connection connection = RealEngines.sqlite()) {
      replay(file, connection);
    }
  }

  private static void replay(Path file, Connection connection) throws IOException {
    assertEquals("", String.join("\n", LogicScript.read(file).run(connection)));
  }

  /** All but {@code unsupported.test}, which holds what only Patois refuses. */
  private static List<Path> files(String profile) throws IOException {
    return LogicTest.files(profile).stream()
        .filter(file -> !file.endsWith("unsupported.test"))
        .toList();
  }
}
