package org.patois.session;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;

/** A LIKE pattern, with backslash as its escape, compiled to the simplest test that serves. */
public final class LikePattern {
  /** Stands for an underscore in a piece. No UTF-32 code point is negative. */
  private static final int ANY = -1;

  /** How a pattern is matched. All but GENERAL compare the text with {@link #literal}. */
  public enum Kind {
    EQUALS,
    PREFIX,
    SUFFIX,
    CONTAINS,
    GENERAL
  }

  /** What lies between two percent signs; the literal is null if it has an underscore. */
  private record Piece(int[] codePoints, @Nullable String literal) {
    static Piece of(int[] codePoints) {
      boolean plain = Arrays.stream(codePoints).noneMatch(c -> c == ANY);
      return new Piece(codePoints, plain ? new String(codePoints, 0, codePoints.length) : null);
    }

    /** The index after a match that starts at an index, or -1. */
    int matchAt(String text, int start) {
      int at = start;
      for (int wanted : codePoints) {
        int c = at < text.length() ? text.codePointAt(at) : ANY;
        if (c == ANY || (wanted != ANY && wanted != c)) {
          return -1;
        }
        at += Character.charCount(c);
      }
      return at;
    }

    /** The index after the first match from an index on, or -1. */
    int find(String text, int from) {
      if (literal != null) {
        int start =
            literal.length() == 1
                ? text.indexOf(literal.charAt(0), from)
                : TextSearch.indexOf(text, literal, from);
        return start < 0 ? -1 : start + literal.length();
      }
      for (int at = from; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
        if (codePoints.length > 16) {
          Session.checkRunning();
        }
        int end = matchAt(text, at);
        if (end >= 0) {
          return end;
        }
      }
      return -1;
    }

    boolean endsText(String text, int from) {
      if (literal != null) {
        return text.length() - from >= literal.length() && text.endsWith(literal);
      }
      return text.codePointCount(from, text.length()) >= codePoints.length
          && matchAt(text, text.offsetByCodePoints(text.length(), -codePoints.length)) >= 0;
    }
  }

  private final Piece[] pieces;
  private final Kind kind;
  private final String literal;

  /** A final lone escape is an error only for texts that reach it, which the pieces then match. */
  private final boolean dangling;

  private LikePattern(List<Piece> pieces, boolean dangling) {
    this.pieces = pieces.toArray(new Piece[0]);
    this.dangling = dangling;
    List<Piece> filled = pieces.stream().filter(piece -> piece.codePoints.length > 0).toList();
    String only = filled.isEmpty() ? "" : filled.size() == 1 ? filled.get(0).literal : null;
    this.literal = only == null ? "" : only;
    if (only == null || dangling) {
      kind = Kind.GENERAL;
    } else if (pieces.size() == 1) {
      kind = Kind.EQUALS;
    } else if (pieces.get(0).codePoints.length > 0) {
      kind = Kind.PREFIX;
    } else {
      kind = pieces.get(pieces.size() - 1).codePoints.length > 0 ? Kind.SUFFIX : Kind.CONTAINS;
    }
  }

  public static LikePattern compile(String pattern) {
    int[] source = pattern.codePoints().toArray();
    List<Piece> pieces = new ArrayList<>();
    IntStream.Builder piece = IntStream.builder();
    boolean dangling = false;
    for (int at = 0; at < source.length; at++) {
      int c = source[at];
      if (c == '%') {
        pieces.add(Piece.of(piece.build().toArray()));
        piece = IntStream.builder();
      } else if (c != '\\') {
        piece.add(c == '_' ? ANY : c);
      } else if (++at < source.length) {
        piece.add(source[at]);
      } else {
        dangling = true;
      }
    }
    int[] last = piece.build().toArray();
    if (dangling) {
      // After a percent sign and underscores, the escape is seen even with no text left.
      if (pieces.isEmpty() || last.length == 0 || Arrays.stream(last).anyMatch(c -> c != ANY)) {
        last = IntStream.concat(Arrays.stream(last), IntStream.of(ANY)).toArray();
      }
      pieces.add(Piece.of(last));
      last = new int[0];
    }
    pieces.add(Piece.of(last));
    return new LikePattern(pieces, dangling);
  }

  public Kind kind() {
    return kind;
  }

  public String literal() {
    return literal;
  }

  /** Whether {@link #matches} can raise an error. */
  public boolean canFail() {
    return dangling;
  }

  public boolean matches(String text) {
    if (kind == Kind.CONTAINS) {
      return TextSearch.indexOf(text, literal, 0) >= 0;
    }
    if (kind == Kind.PREFIX) {
      return text.startsWith(literal);
    }
    if (kind == Kind.SUFFIX) {
      return text.endsWith(literal);
    }
    return kind == Kind.EQUALS ? text.equals(literal) : matchesPieces(text);
  }

  /** The earliest place for each inner piece is always the best, so nothing is retried. */
  private boolean matchesPieces(String text) {
    int at = pieces[0].matchAt(text, 0);
    if (pieces.length == 1) {
      return at == text.length();
    }
    for (int i = 1; at >= 0 && i < pieces.length - 1; i++) {
      at = pieces[i].find(text, at);
    }
    if (at >= 0 && dangling) {
      throw SqlState.INVALID_ESCAPE_SEQUENCE.error(
          "LIKE pattern must not end with escape character");
    }
    return at >= 0 && pieces[pieces.length - 1].endsText(text, at);
  }
}
