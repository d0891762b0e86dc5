package org.patois.shell;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Profile;
import org.patois.shell.load.CsvFile;
import org.patois.shell.load.InputException;
import org.patois.shell.load.InputOptions;
import org.patois.shell.load.JsonFile;
import org.patois.shell.load.Progress;
import org.patois.shell.load.Sheet;
import org.patois.shell.load.TableLoader;
import org.patois.shell.load.TextFiles;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The tables that each connection of the shell starts with. */
final class DataOptions {
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(1);

  @Option(names = "--csv", paramLabel = "NAME=FILE", description = "Loads a CSV file as a table.")
  private Map<String, Path> csv = new LinkedHashMap<>();

  @Option(
      names = "--json",
      paramLabel = "NAME=FILE",
      description = "Loads JSON objects as a table.")
  private Map<String, Path> json = new LinkedHashMap<>();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Opens the schemas of a Calcite model.")
  private @Nullable Path model;

  @Mixin private InputOptions input = new InputOptions();

  private @Nullable Map<String, Sheet> sheets;

  /**
   * Opens a private database under a profile's name or file, and says on a stream what it loads.
   */
  Database open(String dialect, PrintWriter messages) throws SQLException {
    boolean own = dialect.endsWith(".json");
    Profile profile = own ? Profile.read(Path.of(dialect)) : Profile.named(dialect);
    Properties properties = new Properties();
    if (own) {
      properties.setProperty("profile", dialect);
    }
    if (model != null) {
      properties.setProperty("model", model.toString());
    }
    Connection connection =
        requireNonNull(
            new org.patois.jdbc.Driver()
                .connect("jdbc:patois:" + (own ? profile.family().key() : dialect), properties));
    boolean first = sheets == null;
    for (Map.Entry<String, Sheet> table : sheets(messages).entrySet()) {
      Sheet sheet = table.getValue();
      String columns =
          TableLoader.load(
              connection,
              table.getKey(),
              sheet,
              new Progress("loading " + table.getKey(), messages, PROGRESS_INTERVAL));
      if (first) {
        messages.println(
            Printable.line(table.getKey() + ": " + sheet.size() + " row(s) of " + columns));
        sheet
            .notes()
            .forEach(note -> messages.println(Printable.line(table.getKey() + ": " + note)));
      }
    }
    return new Database(profile, connection);
  }

  private Map<String, Sheet> sheets(PrintWriter messages) {
    if (sheets == null) {
      Map<String, Sheet> read = new LinkedHashMap<>();
      csv.forEach(
          (name, file) ->
              read.put(
                  name,
                  CsvFile.read(
                      file, input, new Progress("reading " + file, messages, PROGRESS_INTERVAL))));
      json.forEach(
          (name, file) ->
              read.put(
                  name,
                  JsonFile.read(
                      file, input, new Progress("reading " + file, messages, PROGRESS_INTERVAL))));
      if (read.size() < csv.size() + json.size()) {
        throw new InputException("--csv and --json name the same table");
      }
      sheets = read;
    }
    return sheets;
  }

  /** The SQL of a command, else of a file, else of standard input. */
  String script(@Nullable String command, @Nullable Path file, InputStream in) throws IOException {
    if (command != null && file != null) {
      throw new InputException("give either SQL or a file, not both");
    }
    return command != null
        ? command
        : file != null
            ? TextFiles.read(file, input)
            : TextFiles.decode("standard input", in.readAllBytes(), input);
  }

  InputOptions input() {
    return input;
  }
}
