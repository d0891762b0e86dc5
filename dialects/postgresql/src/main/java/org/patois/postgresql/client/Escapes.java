package org.patois.postgresql.client;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.patois.error.SqlState;
import org.patois.session.Limits;

/** Translates JDBC's escapes in braces. Braces that are no escape are left for the parser. */
final class Escapes {
  private static final Pattern OPENING =
      Pattern.compile(
          "\\{\\s*(?:(d|t|ts|oj|escape)\\b|fn\\s+(\\w+)\\s*\\(?)", Pattern.CASE_INSENSITIVE);
  private static final Pattern DOLLAR_TAG = Pattern.compile("\\$(?:[\\p{L}_][\\p{L}\\d_]*)?\\$");

  private final String sql;
  private final boolean backslashEscapes;
  private int at;
  private int depth;

  Escapes(String sql, boolean backslashEscapes) {
    this.sql = sql;
    this.backslashEscapes = backslashEscapes;
  }

  String translate() {
    return until("");
  }

  /** Translates up to one of some characters, outside quotes, comments and brackets. */
  private String until(String stops) {
    Limits.checkNesting(++depth);
    StringBuilder text = new StringBuilder();
    int brackets = 0;
    while (at < sql.length() && (brackets > 0 || stops.indexOf(sql.charAt(at)) < 0)) {
      char c = sql.charAt(at);
      Matcher opening = c == '{' ? OPENING.matcher(sql).region(at, sql.length()) : null;
      if (opening != null && opening.lookingAt()) {
        at = opening.end();
        Limits.checkValueSize(text.append(escape(opening)).length());
      } else {
        brackets += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
        int end = Math.min(sql.length(), endOfToken(c));
        text.append(sql, at, end);
        at = end;
      }
    }
    depth--;
    return text.toString();
  }

  private String escape(Matcher opening) {
    String head;
    if (opening.group(1) != null) {
      head =
          switch (Ascii.toLowerCase(opening.group(1))) {
            case "d" -> "DATE";
            case "t" -> "TIME";
            case "ts" -> "TIMESTAMP";
            case "escape" -> " ESCAPE";
            default -> "";
          };
    } else {
      List<String> arguments = new ArrayList<>();
      for (boolean more = opening.group().endsWith("("); more; ) {
        String argument = until(",)");
        more = consume() == ',';
        if (more || !arguments.isEmpty() || !argument.isBlank()) {
          arguments.add(argument);
        }
      }
      head = EscapeFunctions.call(opening.group(2), arguments);
    }
    String rest = until("}");
    consume();
    return head + rest;
  }

  private char consume() {
    if (at == sql.length()) {
      throw SqlState.SYNTAX_ERROR.error("unterminated JDBC escape");
    }
    return sql.charAt(at++);
  }

  private int endOfToken(char c) {
    if (c == '\'' || c == '"') {
      return endOfQuote(at, c == '\'' && backslashEscapes);
    } else if ((c == 'e' || c == 'E' || c == 'b') && sql.startsWith("'", at + 1)) {
      return endOfQuote(at + 1, true);
    } else if (sql.startsWith("--", at)) {
      return after("\n", at);
    } else if (sql.startsWith("/*", at)) {
      return endOfComment();
    } else if (c == '$') {
      Matcher tag = DOLLAR_TAG.matcher(sql).region(at, sql.length());
      return tag.lookingAt() ? after(tag.group(), tag.end()) : at + 1;
    }
    int end = at + 1;
    while (Character.isJavaIdentifierStart(c)
        && end < sql.length()
        && Character.isJavaIdentifierPart(sql.charAt(end))) {
      end++;
    }
    return end;
  }

  private int after(String closing, int from) {
    int found = sql.indexOf(closing, from);
    return found < 0 ? sql.length() : found + closing.length();
  }

  private int endOfQuote(int start, boolean backslashes) {
    char quote = sql.charAt(start);
    int end = start + 1;
    while (end < sql.length()) {
      boolean doubled =
          sql.charAt(end) == quote && end + 1 < sql.length() && sql.charAt(end + 1) == quote;
      if (sql.charAt(end) == quote && !doubled) {
        break;
      }
      end += doubled || (backslashes && sql.charAt(end) == '\\') ? 2 : 1;
    }
    return end + 1;
  }

  private int endOfComment() {
    int end = at + 2;
    for (int open = 1; open > 0 && end < sql.length(); ) {
      int change = sql.startsWith("/*", end) ? 1 : sql.startsWith("*/", end) ? -1 : 0;
      open += change;
      end += change == 0 ? 1 : 2;
    }
    return end;
  }
}
