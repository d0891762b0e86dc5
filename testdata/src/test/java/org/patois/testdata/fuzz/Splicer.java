package org.patois.testdata.fuzz;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Makes statements from parts of others. Few changes to single bytes get past the parser; an
 * operand in the place of an operand mostly does.
 */
final class Splicer {
  private static final Pattern TOKEN = Pattern.compile("'[^']*'|\\w+|[-+*/<>=~!@#%^&|?]+|\\S");
  private static final int MAX_EDITS = 6;

  private final List<String> statements = new ArrayList<>();
  private final ListMultimap<Kind, String> donors = ArrayListMultimap.create();

  private enum Kind {
    OPERAND,
    FUNCTION,
    TYPE,
    OPERATOR
  }

  private record Part(Kind kind, int start, int end) {}

  /** Keeps the statements that run, and the operands that mean something outside their own. */
  Splicer(List<String> candidates, Probe probe) throws SQLException {
    Set<String> seen = new HashSet<>();
    for (String sql : candidates) {
      if (probe.accepts(sql)) {
        statements.add(sql);
      }
      for (Part part : parts(sql)) {
        String text = sql.substring(part.start, part.end);
        if (seen.add(part.kind + text)
            && (part.kind != Kind.OPERAND || probe.accepts("SELECT " + text + " FROM t"))) {
          donors.put(part.kind, text);
        }
      }
    }
  }

  /** Two bytes pick a statement; each four more pick a part of it, and what replaces that. */
  String statement(ByteBuffer choices) {
    String sql = pick(statements, choices);
    for (int edit = 0; edit < MAX_EDITS && choices.hasRemaining(); edit++) {
      Part part = pick(parts(sql), choices);
      sql =
          sql.substring(0, part.start)
              + pick(donors.get(part.kind), choices)
              + sql.substring(part.end);
    }
    return sql;
  }

  private static <T> T pick(List<T> options, ByteBuffer choices) {
    int choice = choices.remaining() < 2 ? 0 : choices.getChar();
    return options.get(choice % options.size());
  }

  private static List<Part> parts(String sql) {
    List<MatchResult> tokens = TOKEN.matcher(sql).results().toList();
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {
      MatchResult token = tokens.get(i);
      String text = token.group();
      boolean call = text.matches("\\w+") && sql.startsWith("(", token.end());
      if (call || text.equals("(")) {
        parts.add(new Part(Kind.OPERAND, token.start(), closing(tokens, call ? i + 1 : i)));
      }
      Kind kind =
          call && !text.equals(text.toUpperCase(Locale.ROOT))
              ? Kind.FUNCTION
              : kindOf(text, sql.startsWith("::", token.start() - 2));
      if (kind != null) {
        parts.add(new Part(kind, token.start(), token.end()));
      }
    }
    return parts.isEmpty() ? List.of(new Part(Kind.OPERAND, 0, 0)) : parts;
  }

  private static Kind kindOf(String token, boolean afterCast) {
    if (token.matches("(?s)[a-z0-9'].*|NULL")) {
      return afterCast ? Kind.TYPE : Kind.OPERAND;
    }
    return token.matches("[-+*/<>=~!@#%^&|?]+") ? Kind.OPERATOR : null;
  }

  private static int closing(List<MatchResult> tokens, int opening) {
    int depth = 0;
    for (MatchResult token : tokens.subList(opening, tokens.size())) {
      depth += token.group().equals("(") ? 1 : token.group().equals(")") ? -1 : 0;
      if (depth == 0) {
        return token.end();
      }
    }
    return tokens.get(opening).end();
  }
}
