package org.patois.cockroachdb.text;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.text.Quoting;
import org.patois.session.Session;

/** Names and values as they must be written in a statement. */
public final class SqlQuoting {
  /** The words that CockroachDB reserves beyond PostgreSQL's. */
  private static final Set<String> RESERVED =
      Set.of(
          "annotate_type",
          "extract_duration",
          "family",
          "if",
          "iferror",
          "ifnull",
          "index",
          "iserror",
          "maxvalue",
          "minvalue",
          "nothing",
          "of",
          "view",
          "virtual",
          "work");

  private SqlQuoting() {}

  @SqlFunction(
      value = "quote_ident(text) -> text",
      help = "A name, in quotes if it needs them.",
      safe = true)
  public static String identifier(String name) {
    boolean plain =
        name.matches("[a-z_\\P{ASCII}][a-z0-9_$\\P{ASCII}]*")
            && name.equals(StringRewrites.lower(name));
    boolean keyword =
        RESERVED.contains(name)
            || (name.matches("[a-z_]+") && !Quoting.identifier(name).equals(name));
    return plain && !keyword ? name : '"' + name.replace("\"", "\"\"") + '"';
  }

  @SqlFunction(
      value = {"quote_literal(text) -> text", "quote_literal(anyelement) -> text"},
      help = "A value as a string literal.")
  public static String literal(Session session, CallSite site, Object value) {
    String text =
        value instanceof Boolean
            ? value.toString()
            : value instanceof Double
                ? site.argumentType(0).format(value, session)
                : site.argumentType(0).codec().formatInArray(value, session);
    StringBuilder escaped = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      int index = "\b\f\n\r\t\\'".indexOf(c);
      if (index >= 0) {
        escaped.append('\\').append("bfnrt\\'".charAt(index));
      } else if (c >= ' ' && c < 0x7F) {
        escaped.append((char) c);
      } else {
        escaped.append(
            String.format(c < 0x80 ? "\\x%02x" : c < 0x10000 ? "\\u%04X" : "\\U%08X", c));
      }
    }
    return (escaped.length() == text.length() ? "'" : "e'") + escaped + "'";
  }

  @SqlFunction(
      value = {"quote_nullable(text) -> text", "quote_nullable(anyelement) -> text"},
      help = "A value as a string literal, or NULL spelled out.",
      strict = false)
  public static String nullable(Session session, CallSite site, @Nullable Object value) {
    return value == null ? "NULL" : literal(session, site, value);
  }
}
