package org.patois.shell;

import com.google.common.base.CharMatcher;
import java.io.PrintWriter;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.patois.jdbc.PatoisException;
import org.patois.parse.ScriptSplitter;

/** Runs a script's statements one by one, and prints their results. */
final class ScriptRunner {
  /** Word processors put these in place of a space or a straight quote. */
  private static final CharMatcher TYPOGRAPHIC =
      CharMatcher.anyOf("\u00A0\u200B\u2018\u2019\u201C\u201D\u2013");

  private static final int CONTEXT = 60;

  private final PrintWriter out;
  private final PrintWriter errors;
  private final boolean reportsCounts;
  private volatile @Nullable Statement running;
  private Format format;

  ScriptRunner(Format format, PrintWriter out, PrintWriter errors, boolean reportsCounts) {
    this.format = format;
    this.out = out;
    this.errors = errors;
    this.reportsCounts = reportsCounts;
  }

  /** Stops at the first error, and says whether there was none. */
  boolean run(Database database, String script) {
    for (ScriptSplitter.Part part : ScriptSplitter.split(script, database.profile())) {
      try (Statement statement = database.connection().createStatement()) {
        running = statement;
        statement.setEscapeProcessing(false);
        if (statement.execute(script.substring(part.start(), part.end()))) {
          format.print(statement.getResultSet(), out);
        } else if (reportsCounts) {
          out.println(
              statement.getUpdateCount() > 0
                  ? statement.getUpdateCount() + " row(s) changed"
                  : "done");
        }
      } catch (SQLException e) {
        out.flush();
        report(e, script, part);
        return false;
      } finally {
        running = null;
        out.flush();
      }
    }
    return true;
  }

  /** Stops the statement that another thread is running. */
  void cancel() {
    Statement statement = running;
    try {
      if (statement != null) {
        statement.cancel();
      }
    } catch (SQLException e) {
      errors.println(describe(e));
    }
  }

  static String describe(Exception error) {
    String reason = error instanceof PatoisException own ? own.getReason() : error.getMessage();
    return Printable.lines(
        (error instanceof SQLException sql ? "ERROR " + sql.getSQLState() : "ERROR")
            + ": "
            + reason);
  }

  private void report(SQLException error, String script, ScriptSplitter.Part part) {
    errors.println(describe(error));
    int position = error instanceof PatoisException own ? own.getPosition() : 0;
    int at = Math.min(script.length(), part.start() + Math.max(0, position - 1));
    int lineStart = script.lastIndexOf('\n', at - 1) + 1;
    int lineEnd = script.indexOf('\n', at) < 0 ? script.length() : script.indexOf('\n', at);
    int from = Math.max(lineStart, at - CONTEXT);
    String before =
        "LINE "
            + (CharMatcher.is('\n').countIn(script.substring(0, at)) + 1)
            + ": "
            + (from > lineStart ? "..." : "")
            + Printable.line(script.substring(from, at).replace('\t', ' '));
    errors.println(
        before
            + Printable.line(
                script.substring(at, Math.min(lineEnd, at + CONTEXT)).replace('\t', ' '))
            + (lineEnd > at + CONTEXT ? "..." : ""));
    if (position > 0) {
      errors.println(" ".repeat(Grid.width(before)) + "^");
    }
    int odd = TYPOGRAPHIC.indexIn(script.substring(0, lineEnd), lineStart);
    if (odd >= 0 && String.valueOf(error.getSQLState()).startsWith("42")) {
      errors.printf(
          "HINT: this line has U+%04X %s, which is no space or quote in SQL%n",
          (int) script.charAt(odd), Character.getName(script.charAt(odd)));
    }
    errors.flush();
  }

  void printAs(Format other) {
    format = other;
  }
}
