package org.patois.shell;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The interactive shell, on a terminal that is fed keystrokes. */
class ReplTest {
  @TempDir Path folder;

  private String type(String keys) throws IOException, SQLException {
    ByteArrayOutputStream screen = new ByteArrayOutputStream();
    try (Terminal terminal =
        new DumbTerminal(
            "test",
            "ansi",
            new ByteArrayInputStream(keys.getBytes(StandardCharsets.UTF_8)),
            screen,
            StandardCharsets.UTF_8)) {
      terminal.setSize(new Size(120, 40));
      new Repl(terminal, folder.resolve("history"), new DataOptions(), "postgresql", Format.CSV)
          .run();
    }
    return screen.toString(StandardCharsets.UTF_8).replace("\r", "");
  }

  private static void assertShows(String screen, String... parts) {
    int at = 0;
    for (String part : parts) {
      at = screen.indexOf(part, at);
      assertTrue(at >= 0, () -> part + " in " + screen);
    }
  }

  @Test
  void statementsSpanLinesAndSurviveErrors() throws IOException, SQLException {
    assertShows(
        type("SELECT 'a;\nb' ||\n'!' AS s;\nSELECT nope;\nSELECT 6 * 7;\n"),
        "s\n\"a;\nb!\"\n",
        "LINE 1: SELECT nope;\n               ^\n",
        "\n42\n");
  }

  @Test
  void commandsListTablesAndSwitchDialects() throws IOException, SQLException {
    assertShows(
        type(
            "CREATE TABLE pets (legs int NOT NULL);\n\\d\n\\d pets\n\\dialect cockroachdb\nSELECT 7 / 2;\n\\dialect nope\n\\dialect postgresql\nSELECT count(*) + 70 FROM pets;\n\\q\nSELECT"),
        "pets | table",
        "legs   | int4 not null",
        "cockroachdb> ",
        "\n3.5\n",
        "unknown profile",
        "\n70\n");
  }

  @Test
  void tabCompletesNamesAndHistoryOutlivesTheShell() throws IOException, SQLException {
    assertShows(
        type(
            "CREATE TABLE giraffes AS SELECT 'abc' AS neck;\nSELECT initc\t(nec\t) FROM gir\t;\nSELECT 111 * 3;\n"),
        "\nAbc\n");
    assertShows(type("\020\n"), "\n333\n");
  }
}
