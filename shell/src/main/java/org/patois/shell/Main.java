package org.patois.shell;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command line. */
@picocli.CommandLine.Command(
    name = "patois",
    mixinStandardHelpOptions = true,
    version = "Patois 0.1",
    sortOptions = false,
    subcommands = Compare.class,
    description = {
      "Runs SQL as PostgreSQL, SQLite or CockroachDB would, over tables in memory.",
      "Without -c or -f it reads standard input, or on a terminal starts a shell."
    })
public final class Main implements Callable<Integer> {
  final InputStream in;
  final PrintWriter out;
  final PrintWriter errors;
  private final boolean onTerminal;

  @Option(
      names = {"-d", "--dialect"},
      paramLabel = "PROFILE",
      description =
          "postgresql (the default), postgresql-8.2, sqlite, qdb, cockroachdb, or a profile's .json file.")
  private String dialect = "postgresql";

  @Option(
      names = {"-c", "--command"},
      paramLabel = "SQL",
      description = "The statements to run.")
  private @Nullable String command;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "A script to run.")
  private @Nullable Path file;

  @Option(
      names = "--format",
      paramLabel = "table|csv|json|spreadsheet",
      description = "How results are printed.")
  private Format format = Format.TABLE;

  @Mixin private DataOptions data = new DataOptions();

  Main(InputStream in, PrintWriter out, PrintWriter errors, boolean onTerminal) {
    this.in = in;
    this.out = out;
    this.errors = errors;
    this.onTerminal = onTerminal;
  }

  public static void main(String[] arguments) {
    System.exit(
        new Main(
                System.in,
                new PrintWriter(System.out, false, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                System.console() != null)
            .run(arguments));
  }

  /** Returns the exit status: 1 after an error, and 2 for wrong arguments. */
  int run(String... arguments) {
    try {
      return new picocli.CommandLine(this)
          .setOut(out)
          .setErr(errors)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .setExecutionExceptionHandler((error, line, parsed) -> fail(ScriptRunner.describe(error)))
          .execute(arguments);
    } catch (OutOfMemoryError e) {
      return fail("ERROR: out of memory. Give Java more, as in JAVA_TOOL_OPTIONS=-Xmx8g");
    } finally {
      out.flush();
      errors.flush();
    }
  }

  private int fail(String message) {
    errors.println(message);
    return 1;
  }

  @Override
  public Integer call() throws IOException, SQLException {
    if (command == null && file == null && onTerminal) {
      try (Terminal terminal = TerminalBuilder.builder().build()) {
        new Repl(
                terminal,
                Path.of(System.getProperty("user.home"), ".patois_history"),
                data,
                dialect,
                format)
            .run();
      }
      return 0;
    }
    String script = data.script(command, file, in);
    return new ScriptRunner(format, out, errors, false).run(data.open(dialect, errors), script)
        ? 0
        : 1;
  }
}
