package org.patois.testdata.differential;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Runs a generator's expressions on a real engine and on Patois, interpreted and compiled. */
final class Trial {
  private static final int EXPRESSIONS_PER_TABLE = 100;

  /** How an expression fared, from best to worst. */
  enum Verdict {
    SAME_VALUES,
    /** The same error for every row. */
    SAME_ERRORS,
    LAST_BITS,
    /** An operand fails on both, but only one evaluates it, or they meet another failure first. */
    EVALUATION_ORDER,
    KNOWN,
    REFUSED,
    /** Both raise an error, but not the same. */
    OTHER_ERROR,
    DIFFERENT
  }

  private record Finding(Verdict verdict, String description) {
    Finding orWorse(Finding other) {
      return other.verdict.compareTo(verdict) > 0 && other.verdict != Verdict.SAME_ERRORS
          ? other
          : this;
    }
  }

  final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);

  /** For each expression that did not fare the same, its smallest part that does not. */
  final List<String> findings = new ArrayList<>();

  private final Generator generator;
  private final Connection real;
  private final Connection interpreted;
  private final Connection compiled;
  private final boolean typed;
  private final Set<String> columns;

  Trial(Generator generator, Connection real, Connection interpreted, Connection compiled) {
    this.generator = generator;
    this.columns = generator.columns().keySet();
    this.real = real;
    this.interpreted = interpreted;
    this.compiled = compiled;
    this.typed = generator instanceof PostgresGenerator;
  }

  void run(int expressions) throws SQLException {
    execute(generator.preparation());
    for (int i = 0; i < expressions; i++) {
      if (i % EXPRESSIONS_PER_TABLE == 0) {
        execute(generator.table());
      }
      Expression expression = generator.next();
      Finding finding = examine(expression, use(expression));
      counts.merge(finding.verdict, 1, Integer::sum);
      if (finding.verdict.compareTo(Verdict.LAST_BITS) >= 0) {
        findings.add(smallest(expression, finding));
      }
    }
  }

  private void execute(List<String> statements) throws SQLException {
    for (String sql : statements) {
      for (Connection connection : List.of(real, interpreted, compiled)) {
        try (Statement statement = connection.createStatement()) {
          statement.setEscapeProcessing(false);
          statement.execute(sql);
        }
      }
    }
  }

  /** A query, as the text before and after the conditions that leave out the rows that fail. */
  private record Use(String head, String tail) {
    static Use value(Expression expression) {
      return new Use("SELECT " + expression.sql() + " FROM t WHERE ", "");
    }
  }

  /** The expression as a value, filter, sort key or group key. */
  private Use use(Expression expression) {
    boolean valueOnly =
        generator.spansRows(expression)
            || generator.isInexact(expression.kind())
            || !readsColumns(expression);
    return switch (valueOnly ? 0 : generator.random.nextInt(5)) {
      case 1 -> new Use("SELECT id FROM t WHERE ", " AND " + generator.condition(expression));
      case 2 ->
          new Use(
              "SELECT id FROM t WHERE ",
              " ORDER BY " + expression.sql() + generator.pick("", " DESC") + ", id");
      case 3 ->
          new Use(
              "SELECT min(id) * 100 + count(*) FROM t WHERE ",
              " GROUP BY " + expression.sql() + " ORDER BY 1");
      default -> Use.value(expression);
    };
  }

  private boolean readsColumns(Expression expression) {
    return columns.stream().anyMatch(expression.sql()::contains);
  }

  private Finding examine(Expression expression, Use use) {
    Use value = Use.value(expression);
    StringBuilder rows = new StringBuilder("id > 0");
    Finding finding = compare(expression, value, rows.toString(), interpreted);
    if (finding.verdict != Verdict.SAME_VALUES && readsColumns(expression)) {
      // One row's error must not hide the values of the others.
      Finding whole = finding;
      finding = new Finding(Verdict.SAME_ERRORS, "");
      for (int id = 1; id <= Generator.ROWS; id++) {
        Finding row = compare(expression, value, "id = " + id, interpreted);
        rows.append(row.verdict == Verdict.SAME_VALUES ? "" : " AND id <> " + id);
        finding = finding.verdict == Verdict.SAME_ERRORS ? row : finding.orWorse(row);
      }
      boolean explained =
          finding.verdict == Verdict.EVALUATION_ORDER && !generator.spansRows(expression);
      finding = explained ? finding : finding.orWorse(whole);
    }
    if (finding.verdict == Verdict.SAME_VALUES && !use.equals(value)) {
      finding = finding.orWorse(compare(expression, use, rows.toString(), interpreted));
    }
    return finding.verdict == Verdict.SAME_VALUES
        ? finding.orWorse(compare(expression, use, rows.toString(), compiled))
        : finding.verdict == Verdict.SAME_ERRORS
            ? finding.orWorse(compare(expression, value, "id > 0", compiled))
            : finding;
  }

  private Finding compare(Expression expression, Use use, String rows, Connection patois) {
    String sql = use.head + rows + use.tail;
    Outcome theirs = Outcome.of(real, sql, typed);
    Outcome ours = Outcome.of(patois, sql, typed);
    Verdict verdict;
    if (theirs.isMatchedBy(ours)) {
      return new Finding(theirs.failed() ? Verdict.SAME_ERRORS : Verdict.SAME_VALUES, "");
    } else if (isAboutOrder(expression, rows, theirs, ours)) {
      verdict = Verdict.EVALUATION_ORDER;
    } else if (generator.edges.isKnownToDiffer(sql)) {
      verdict = Verdict.KNOWN;
    } else if (ours.isRefusal()) {
      verdict = Verdict.REFUSED;
    } else if (generator.isInexact(expression.kind()) && theirs.isCloseTo(ours)) {
      verdict = Verdict.LAST_BITS;
    } else {
      verdict =
          theirs.failed() && ours.failed() && !ours.state().startsWith("XX")
              ? Verdict.OTHER_ERROR
              : Verdict.DIFFERENT;
    }
    return new Finding(
        verdict,
        "%s%n  with %s%n  engine: %s%n  patois%s: %s"
            .formatted(
                sql, inputs(sql, rows), theirs, patois == compiled ? ", compiled" : "", ours));
  }

  /** Neither engine promises which operands it evaluates, except in the branches of a CASE. */
  private boolean isAboutOrder(Expression expression, String rows, Outcome theirs, Outcome ours) {
    if (!theirs.failed() && !ours.failed()) {
      return false;
    } else if (!theirs.failed()
        && expression.kind().matches("(?i)(case when|coalesce|ifnull|iif).*")) {
      return expression.operands().stream()
          .anyMatch(
              operand ->
                  compare(operand, Use.value(operand), rows, interpreted).verdict
                      == Verdict.EVALUATION_ORDER);
    }
    if (expression.sql().matches(".* OVER .*(1 FOLLOWING AND|EXCLUDE).*")
        && theirs.failed() != ours.failed()) {
      // Some rows are in no frame.
      return true;
    }
    if ("22008".equals(theirs.state()) && ours.values().equals(Collections.singletonList(null))) {
      // The engine converted a date before it saw that another argument is NULL.
      return expression.operands().stream()
          .anyMatch(
              operand ->
                  Outcome.of(real, Use.value(operand).head + rows, typed)
                      .values()
                      .equals(ours.values()));
    }
    return expression
        .parts()
        .anyMatch(
            part -> {
              String sql = Use.value(part).head + rows;
              Outcome failure = Outcome.of(real, sql, typed);
              Outcome own = Outcome.of(interpreted, sql, typed);
              return failure.failed()
                  && failure.isMatchedBy(own)
                  && (theirs.isMatchedBy(own) || failure.isMatchedBy(ours));
            });
  }

  private String inputs(String sql, String rows) {
    return columns.stream()
        .filter(sql::contains)
        .map(
            column ->
                column
                    + " = "
                    + Outcome.of(real, "SELECT " + column + " FROM t WHERE " + rows, typed)
                        .values())
        .collect(Collectors.joining(", "));
  }

  private String smallest(Expression expression, Finding finding) {
    for (Expression operand : expression.operands()) {
      Finding inner = examine(operand, Use.value(operand));
      if (inner.verdict.compareTo(Verdict.EVALUATION_ORDER) > 0) {
        return smallest(operand, inner);
      }
    }
    return finding.verdict + " " + expression.kind() + ": " + finding.description;
  }
}
