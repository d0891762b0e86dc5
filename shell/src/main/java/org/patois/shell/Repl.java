package org.patois.shell;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Enums;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableMap;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jline.reader.Candidate;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.parse.ScriptSplitter;
import org.patois.profile.Profile;
import org.patois.shell.load.InputException;
import org.patois.shell.load.TextFiles;

/** The interactive shell. */
final class Repl {
  private static final Map<String, String> COMMANDS =
      ImmutableMap.of(
          "\\d [TABLE]", "lists the tables, or a table's columns",
          "\\dialect [PROFILE]", "switches to another dialect's database, or lists the dialects",
          "\\format table|csv|json|spreadsheet", "sets how results are printed",
          "\\i FILE", "runs a script",
          "\\?", "shows this",
          "\\q", "quits");

  private final DataOptions data;
  private final PrintWriter out;
  private final ScriptRunner runner;
  private final Map<String, Database> databases = new HashMap<>();
  private Database current;
  final LineReader reader;

  Repl(Terminal terminal, @Nullable Path history, DataOptions data, String dialect, Format format)
      throws SQLException {
    this.data = data;
    this.out = terminal.writer();
    this.runner = new ScriptRunner(format, out, out, true);
    this.current = data.open(dialect, out);
    databases.put(dialect, current);
    this.reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(new Statements())
            .completer((lines, line, candidates) -> complete(line, candidates))
            .variable(LineReader.HISTORY_FILE, history)
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .build();
    terminal.handle(Terminal.Signal.INT, signal -> runner.cancel());
  }

  /** Asks for more lines until the last statement has its semicolon. */
  private final class Statements extends DefaultParser {
    Statements() {
      setEscapeChars(null);
      setQuoteChars(new char[0]);
    }

    @Override
    public boolean isDelimiterChar(CharSequence buffer, int position) {
      char c = buffer.charAt(position);
      return !Character.isLetterOrDigit(c) && c != '_' && c != '\\' && c != '-';
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
      if (context == ParseContext.ACCEPT_LINE
          && !isCommand(line)
          && !ScriptSplitter.split(line, current.profile()).stream()
              .allMatch(ScriptSplitter.Part::ended)) {
        throw new EOFError(-1, -1, "the statement has no semicolon");
      }
      return super.parse(line, cursor, context);
    }
  }

  private static boolean isCommand(String line) {
    return line.stripLeading().startsWith("\\");
  }

  private void complete(ParsedLine line, List<Candidate> candidates) {
    try {
      Collection<String> words =
          line.word().startsWith("\\")
              ? Collections2.transform(COMMANDS.keySet(), usage -> usage.split(" ", -1)[0])
              : line.line().startsWith("\\dialect")
                  ? Profile.builtIn()
                  : isCommand(line.line()) ? Tables.all(current).keySet() : Tables.words(current);
      words.forEach(
          word -> candidates.add(new Candidate(word, word, null, null, null, null, false)));
    } catch (SQLException e) {
      reader.printAbove(ScriptRunner.describe(e));
    }
  }

  void run() {
    out.println("Patois. End a statement with a semicolon; \\? lists the commands.");
    for (boolean more = true; more; out.flush()) {
      try {
        String line = reader.readLine(current.profile().name() + "> ");
        if (isCommand(line)) {
          more = command(CharMatcher.is(';').trimTrailingFrom(line.strip()).split("\\s+", 2));
        } else {
          runner.run(current, line);
        }
      } catch (UserInterruptException e) {
        out.println("(\\q quits)");
      } catch (EndOfFileException e) {
        more = false;
      } catch (SQLException e) {
        out.println(ScriptRunner.describe(e));
      } catch (InputException | SqlError e) {
        out.println(ScriptRunner.describe(e));
      }
    }
  }

  /** Says whether to go on. */
  private boolean command(String[] words) throws SQLException {
    String argument = words.length > 1 ? words[1] : "";
    switch (words[0]) {
      case "\\q" -> {
        return false;
      }
      case "\\d", "\\dt" -> describe(argument);
      case "\\dialect" -> switchTo(argument);
      case "\\format" -> {
        Format format = Enums.getIfPresent(Format.class, Ascii.toUpperCase(argument)).orNull();
        if (format == null) {
          throw new InputException("the formats are table, csv, json and spreadsheet");
        }
        runner.printAs(format);
      }
      case "\\i" -> runner.run(current, TextFiles.read(Path.of(argument), data.input()));
      case "\\?", "\\h" -> list("command", "meaning", COMMANDS);
      default -> throw new InputException("there is no command %s; \\? lists them", words[0]);
    }
    return true;
  }

  private void describe(String table) throws SQLException {
    Map<String, String> found =
        table.isEmpty() ? Tables.all(current) : Tables.columns(current, table);
    if (found.isEmpty() && !table.isEmpty()) {
      throw new InputException("there is no table %s", table);
    }
    list(table.isEmpty() ? "name" : "column", "type", found);
  }

  private void switchTo(String dialect) throws SQLException {
    if (dialect.isEmpty()) {
      out.println(String.join(", ", Profile.builtIn()));
      return;
    } else if (!databases.containsKey(dialect)) {
      databases.put(dialect, data.open(dialect, out));
      out.println("Each dialect has its own database. The others are kept until you quit.");
    }
    current = requireNonNull(databases.get(dialect));
  }

  private void list(String keys, String values, Map<String, String> entries) {
    Grid grid = new Grid(List.of(keys, values), column -> false);
    entries.forEach((key, value) -> grid.add(List.of(key, value)));
    grid.print(out);
  }
}
