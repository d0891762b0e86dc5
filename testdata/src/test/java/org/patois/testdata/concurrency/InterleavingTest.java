package org.patois.testdata.concurrency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.io.Resources;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.testdata.RealEngines;

/** Plays each script of {@code interleavings.txt} on PostgreSQL and on Patois, at each level. */
@Timeout(60)
class InterleavingTest {
  static final List<String> LEVELS = List.of("read committed", "repeatable read", "serializable");

  private static Stage real;
  private static Stage ours;

  private record Script(String name, List<String> setUp, List<Stage.Step> steps) {
    @Override
    public String toString() {
      return name;
    }
  }

  @BeforeAll
  static void connect() throws SQLException {
    real = new Stage(RealEngines.postgresqlUrl());
    ours = new Stage("jdbc:patois:postgresql:" + UUID.randomUUID());
  }

  @AfterAll
  static void disconnect() throws SQLException {
    real.close();
    ours.close();
  }

  static Stream<Arguments> scripts() throws IOException {
    List<Arguments> all = new ArrayList<>();
    List<String> common = new ArrayList<>();
    Script script = new Script("", common, List.of());
    for (String line :
        Resources.readLines(InterleavingTest.class.getResource("interleavings.txt"), UTF_8)) {
      if (line.startsWith("== ")) {
        script = new Script(line.substring(3), new ArrayList<>(common), new ArrayList<>());
        for (String level : LEVELS) {
          if (!line.endsWith(")") || line.substring(line.lastIndexOf('(')).contains(level)) {
            all.add(Arguments.of(script, level));
          }
        }
      } else if (line.matches("[123]: .*")) {
        for (String sql : line.substring(3).split("; ")) {
          script.steps.add(new Stage.Step(line.charAt(0) - '0', sql));
        }
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        script.setUp.add(line);
      }
    }
    return all.stream();
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("scripts")
  void outcomesAreThoseOfPostgres(Script script, String level) throws Exception {
    String expected = play(real, script, level);
    assertFalse(
        expected.contains("error 42") && !script.name.contains("errors"), "a mistake: " + expected);
    assertEquals(expected, play(ours, script, level));
  }

  private static String play(Stage stage, Script script, String level) throws Exception {
    return String.join("\n", stage.play(script.setUp, level, script.steps))
        + "\n"
        + stage.read("SELECT * FROM t ORDER BY 1, 2")
        + "\n"
        + stage.read("SELECT * FROM c ORDER BY 1, 2");
  }
}
