package org.patois.standard.sql;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.util.SqlString;
import org.apache.calcite.util.Util;
import org.patois.interop.Interop;
import org.patois.interop.Speller;
import org.patois.typing.Dialect;

/**
 * Passes text between Calcite's writer and ours. The writer knows parameters only by their order,
 * which changes when text is copied, so in our text each has its index: <code>?{2}</code>.
 */
public final class SqlOutput {
  private final SqlWriter writer;
  public final Speller speller;

  /** Refuses with 0A000 unless the writer's target is the dialect's own engine. */
  public SqlOutput(SqlWriter writer, Dialect dialect, String what) {
    this.writer = writer;
    this.speller =
        SqlText.required(Interop.of(dialect).speller(dialect, writer.getDialect()), what);
  }

  static String parameter(int index) {
    return "?{" + index + "}";
  }

  /** The SQL of each operand of a call. */
  public List<String> operands(SqlCall call) {
    return call.getOperandList().stream()
        .map(operand -> indexed(operand.toSqlString(writer.getDialect())))
        .toList();
  }

  private static String indexed(SqlString sql) {
    List<Integer> indexes = sql.getDynamicParameters();
    if (indexes == null) {
      return sql.getSql();
    }
    List<String> parts = splitAtParameters(sql.getSql());
    if (parts.size() != indexes.size() + 1) {
      throw SqlText.refusal("a question mark that is no parameter");
    }
    StringBuilder text = new StringBuilder(parts.get(0));
    for (int i = 0; i < indexes.size(); i++) {
      text.append(parameter(indexes.get(i))).append(parts.get(i + 1));
    }
    return text.toString();
  }

  /** Neither writer makes comments, and both double a quote within quotes. */
  private static List<String> splitAtParameters(String sql) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    char quote = 0;
    for (int i = 0; i < sql.length(); i++) {
      char c = sql.charAt(i);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '\'' || c == '"') {
        quote = c;
      } else if (c == '?') {
        parts.add(sql.substring(start, i));
        start = i + 1;
      }
    }
    parts.add(sql.substring(start));
    return parts;
  }

  public void write(String sql) {
    List<String> parts = splitAtParameters(SqlText.bounded(sql));
    writer.print(parts.get(0));
    for (String part : Util.skip(parts)) {
      Integer index = Ints.tryParse(part.replaceFirst("(?s)^\\{(\\d+)}.*", "$1"));
      writer.dynamicParam(SqlText.required(index, "a question mark that is no parameter"));
      writer.setNeedWhitespace(false);
      writer.print(part.substring(part.indexOf('}') + 1));
    }
    writer.setNeedWhitespace(true);
  }

  /**
   * Takes back a keyword that Calcite has just written. It puts TABLE around the call of a table
   * function, and UNNEST around a query, where the engines take a plain sub-query.
   *
   * @param following a pattern for all that has been written since
   */
  public void retract(String keyword, String following) {
    String written = indexed(writer.toSqlString());
    int start = written.lastIndexOf(keyword);
    String rest = start < 0 ? null : written.substring(start + keyword.length());
    if (rest == null || !rest.matches(following)) {
      throw SqlText.refusal("this use of " + keyword);
    }
    writer.reset();
    write(written.substring(0, start) + rest);
    writer.setNeedWhitespace(!rest.endsWith("(") && !rest.endsWith(" "));
  }
}
