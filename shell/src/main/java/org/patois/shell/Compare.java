package org.patois.shell;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.parse.ScriptSplitter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Runs statements under several dialects, and shows their outcomes side by side. */
@picocli.CommandLine.Command(
    name = "compare",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    description =
        "Shows each dialect's value, type or error side by side, and marks where they differ.")
final class Compare implements Callable<Integer> {
  /** Of a longer result, only rows that differ are shown, and at most this many. */
  private static final int ROWS_SHOWN = 20;

  private static final String DIFFERS = "<- differs";

  @ParentCommand private @Nullable Main main;

  @picocli.CommandLine.Parameters(
      arity = "0..1",
      paramLabel = "SQL",
      description = "The statements; by default, standard input.")
  private @Nullable String sql;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "A script to run.")
  private @Nullable Path file;

  @Option(
      names = {"-d", "--dialects"},
      split = ",",
      paramLabel = "PROFILE",
      defaultValue = "postgresql,sqlite,cockroachdb",
      description = "Default: ${DEFAULT-VALUE}.")
  private List<String> dialects = new ArrayList<>();

  @Option(names = "--check", description = "Exits with 1 if any statement differs.")
  private boolean check;

  @Mixin private DataOptions data = new DataOptions();

  @Override
  public Integer call() throws IOException, SQLException {
    Main shell = requireNonNull(main);
    String script = data.script(sql, file, shell.in);
    List<Database> databases = new ArrayList<>();
    for (String dialect : dialects) {
      databases.add(data.open(dialect, shell.errors));
    }
    List<ScriptSplitter.Part> parts = ScriptSplitter.split(script, databases.get(0).profile());
    int differing = 0;
    boolean failsEverywhere = false;
    for (ScriptSplitter.Part part : parts) {
      String statement = script.substring(part.start(), part.end()).strip();
      List<Outcome> outcomes =
          databases.stream().map(database -> Outcome.of(database, statement)).toList();
      List<String> header = new ArrayList<>(List.of(""));
      databases.forEach(database -> header.add(database.profile().name()));
      header.add("");
      Grid grid = new Grid(header, column -> false);
      differing += fill(grid, outcomes) ? 1 : 0;
      failsEverywhere |= outcomes.stream().allMatch(Outcome::failed);
      shell.out.println(Printable.lines(statement));
      grid.print(shell.out);
      shell.out.println();
    }
    shell.out.println(differing + " of " + parts.size() + " statement(s) differ");
    return failsEverywhere || (check && differing > 0) ? 1 : 0;
  }

  private static <T> boolean differ(List<Outcome> outcomes, Function<Outcome, T> aspect) {
    return outcomes.stream().map(aspect).distinct().count() > 1;
  }

  private static void line(
      Grid grid,
      String label,
      List<Outcome> outcomes,
      Function<Outcome, String> cell,
      String mark) {
    grid.add(
        Streams.concat(Stream.of(label), outcomes.stream().map(cell), Stream.of(mark)).toList());
  }

  /** Says whether the outcomes differ. Two errors do not, whatever their words. */
  private static boolean fill(Grid grid, List<Outcome> outcomes) {
    boolean differs = differ(outcomes, outcome -> outcome.failed() ? "" : outcome.headline());
    List<Outcome> answers = outcomes.stream().filter(outcome -> outcome.summary() == null).toList();
    int height = answers.stream().mapToInt(answer -> answer.rows().size()).max().orElse(0);
    if (differs || height != 1) {
      line(grid, "result", outcomes, Outcome::headline, differs ? DIFFERS : "");
    }
    List<String> labels =
        answers.stream()
            .map(Outcome::labels)
            .max(Comparator.comparing(List::size))
            .orElse(List.of());
    String mark = differ(answers, Outcome::content) ? DIFFERS : "<- order differs";
    int shown = 0;
    for (int row = 0; row < height && shown < ROWS_SHOWN; row++) {
      boolean any = false;
      for (int column = 0; column < labels.size(); column++) {
        Function<Outcome, Outcome.Cell> cell = cellAt(row, column);
        boolean unlike = differ(answers, cell.andThen(Outcome.Cell::meaning));
        if (unlike || height <= ROWS_SHOWN) {
          String name =
              labels.get(column).equals("?column?") ? "column " + (column + 1) : labels.get(column);
          line(
              grid,
              (height > 1 ? "row " + (row + 1) + ", " : "") + name,
              outcomes,
              cell.andThen(Outcome.Cell::shown),
              unlike ? mark : "");
          any = true;
        }
        differs |= unlike;
      }
      shown += any ? 1 : 0;
    }
    return differs;
  }

  private static Function<Outcome, Outcome.Cell> cellAt(int row, int column) {
    return outcome ->
        row < outcome.rows().size() && column < outcome.labels().size()
            ? outcome.rows().get(row).get(column)
            : new Outcome.Cell("", "");
  }
}
