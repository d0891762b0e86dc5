package org.patois.postgresql.regex;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.postgresql.input.InputText;
import org.patois.postgresql.regex.Node.Anchor;
import org.patois.postgresql.regex.Options.Syntax;
import org.patois.session.Limits;

/** Parses advanced, extended and basic regular expressions. */
final class RegexParser {
  private static final int MAX_COUNT = 255;

  /** Each level takes several frames, here and in matching. */
  private static final int MAX_DEPTH = Limits.NESTING / 2;

  private final PatternReader reader;
  private final Options options;
  private final boolean basic;

  /** The body of each group, from number 1; null while the group is open. */
  private final List<@Nullable Node> groups = new ArrayList<>();

  private int depth;
  private int lookarounds;

  RegexParser(PatternReader reader) {
    this.reader = reader;
    this.options = reader.options;
    this.basic = options.syntax() == Syntax.BASIC;
  }

  int groupCount() {
    return groups.size();
  }

  Node parse() {
    if (options.syntax() != Syntax.LITERAL) {
      return alternatives();
    }
    List<Node> characters = new ArrayList<>();
    while (!reader.atEnd()) {
      characters.add(literal(reader.next()));
    }
    return Node.Sequence.of(characters);
  }

  private Node alternatives() {
    List<Node> branches = new ArrayList<>();
    Traits traits = Traits.GREEDY;
    do {
      Node branch = branch();
      branches.add(branch);
      traits = traits.then(branch.traits());
    } while (!basic && reader.accept("|"));
    return branches.size() == 1 ? branches.get(0) : new Node.Choice(branches, traits);
  }

  /**
   * A run of pieces with no groups and one preference is one part: it takes its text as a whole.
   */
  private Node branch() {
    List<Node> parts = new ArrayList<>();
    List<Node> run = new ArrayList<>();
    Traits runTraits = Traits.NONE;
    boolean atStart = true;
    boolean starIsLiteral = basic;
    for (reader.skipIgnored(); !atBranchEnd(); reader.skipIgnored()) {
      Node piece = constraint(atStart);
      if (piece == null) {
        boolean grouped = reader.sees(basic ? "\\(" : "(");
        piece = quantified(starIsLiteral && reader.accept("*") ? literal('*') : atom(), grouped);
        starIsLiteral = false;
      } else {
        starIsLiteral = basic && (piece == Anchor.TEXT_START || piece == Anchor.LINE_START);
      }
      atStart = false;
      runTraits = runTraits.then(piece.traits());
      if (runTraits.mixed() || runTraits.hasGroups()) {
        if (!run.isEmpty()) {
          parts.add(Node.Sequence.of(run));
        }
        parts.add(piece);
        run.clear();
        runTraits = Traits.NONE;
      } else {
        run.add(piece);
      }
    }
    if (!run.isEmpty()) {
      parts.add(Node.Sequence.of(run));
    }
    return Node.Sequence.of(parts);
  }

  private boolean atBranchEnd() {
    if (reader.sees(basic ? "\\)" : ")")) {
      if (depth == 0 && options.syntax() != Syntax.EXTENDED) {
        throw unbalanced();
      }
      return depth > 0;
    }
    return reader.atEnd() || (!basic && reader.sees("|"));
  }

  /** Reads something that matches no characters and takes no quantifier, if there is one. */
  private @Nullable Node constraint(boolean atStart) {
    if ((atStart || !basic) && reader.accept("^")) {
      return options.anchorsAtNewline() ? Anchor.LINE_START : Anchor.TEXT_START;
    }
    int start = reader.position();
    if (reader.accept("$")) {
      reader.skipBlanks();
      if (!basic || reader.atEnd() || reader.sees("\\)")) {
        return options.anchorsAtNewline() ? Anchor.LINE_END : Anchor.TEXT_END;
      }
      reader.reset(start);
    }
    if (reader.accept("[[:<:]]") || (basic && reader.accept("\\<"))) {
      return Anchor.WORD_START;
    }
    if (reader.accept("[[:>:]]") || (basic && reader.accept("\\>"))) {
      return Anchor.WORD_END;
    }
    if (!reader.isAdvanced()) {
      return null;
    }
    Anchor escaped = reader.sees("\\") ? escapedAnchor(reader.peek(1)) : null;
    if (escaped != null) {
      reader.reset(start + 2);
      return escaped;
    }
    for (String opening : List.of("(?=", "(?!", "(?<=", "(?<!")) {
      if (reader.accept(opening)) {
        lookarounds++;
        Node body = parenthesized();
        lookarounds--;
        return new Node.Lookaround(body, !opening.contains("<"), opening.endsWith("!"));
      }
    }
    return null;
  }

  private static @Nullable Anchor escapedAnchor(int letter) {
    return switch (letter) {
      case 'A' -> Anchor.TEXT_START;
      case 'Z' -> Anchor.TEXT_END;
      case 'm' -> Anchor.WORD_START;
      case 'M' -> Anchor.WORD_END;
      case 'y' -> Anchor.WORD_EDGE;
      case 'Y' -> Anchor.NOT_WORD_EDGE;
      default -> null;
    };
  }

  private Node atom() {
    if (reader.sees("*") || (!basic && (reader.sees("+") || reader.sees("?"))) || acceptBound()) {
      throw Regex.invalid("quantifier operand invalid");
    }
    if (reader.accept(basic ? "\\(" : "(")) {
      return group();
    }
    int c = reader.next();
    return switch (c) {
      case '.' ->
          new Node.Characters(options.stopsAtNewline() ? other -> other != '\n' : other -> true);
      case '[' -> new Node.Characters(new BracketParser(reader, groups.size()).parse());
      case '\\' -> escape();
      default -> literal(c);
    };
  }

  private Node literal(int c) {
    return new Node.Characters(CharacterClasses.single(c, options));
  }

  private Node group() {
    if ((reader.isAdvanced() && reader.accept("?:")) || lookarounds > 0) {
      return parenthesized();
    }
    groups.add(null);
    int number = groups.size();
    Node body = parenthesized();
    groups.set(number - 1, body);
    return new Node.Group(number, body, body.traits().then(Traits.CAPTURING));
  }

  private Node parenthesized() {
    if (++depth > MAX_DEPTH) {
      throw Regex.tooComplex();
    }
    Node body = alternatives();
    if (!reader.accept(basic ? "\\)" : ")")) {
      throw unbalanced();
    }
    depth--;
    return body;
  }

  private Node escape() {
    if (reader.atEnd()) {
      throw PatternReader.badEscape();
    }
    if (!reader.isAdvanced()) {
      int c = reader.next();
      return basic && c >= '1' && c <= '9' ? backReference(c - '0') : literal(c);
    }
    int number = reader.groupReference(groups.size());
    if (number > 0) {
      return backReference(number);
    }
    IntPredicate set = CharacterClasses.readShorthand(reader);
    return set == null ? literal(reader.escapedCharacter()) : new Node.Characters(set);
  }

  private Node backReference(int number) {
    Node body = lookarounds > 0 || number > groups.size() ? null : groups.get(number - 1);
    if (body == null) {
      throw Regex.invalid("invalid backreference number");
    }
    return new Node.BackReference(number, body, 1, 1, Traits.REFERRING);
  }

  private Node quantified(Node atom, boolean grouped) {
    reader.skipIgnored();
    if (reader.accept("*")) {
      return repeat(atom, grouped, 0, Node.UNBOUNDED, preference());
    }
    if (!basic && reader.accept("+")) {
      return repeat(atom, grouped, 1, Node.UNBOUNDED, preference());
    }
    if (!basic && reader.accept("?")) {
      return repeat(atom, grouped, 0, 1, preference());
    }
    if (!acceptBound()) {
      return atom;
    }
    int min = count(0);
    boolean range = reader.accept(",");
    int max = range ? count(Node.UNBOUNDED) : min;
    if (reader.atEnd()) {
      throw Regex.invalid("braces {} not balanced");
    }
    if (min > max || !reader.accept(basic ? "\\}" : "}")) {
      throw badCount();
    }
    Traits preference = preference();
    return repeat(atom, grouped, min, max, range ? preference : Traits.NONE);
  }

  /** Reads the brace that opens a bound. One that no digit follows is an ordinary character. */
  private boolean acceptBound() {
    if (basic) {
      return reader.accept("\\{");
    }
    int start = reader.position();
    if (reader.accept("{")) {
      reader.skipBlanks();
      if (InputText.isDigit(reader.peek(0))) {
        return true;
      }
    }
    reader.reset(start);
    return false;
  }

  private int count(int absent) {
    reader.skipBlanks();
    if (!InputText.isDigit(reader.peek(0))) {
      return absent;
    }
    int count = reader.digits(10, 1, Integer.MAX_VALUE);
    if (count > MAX_COUNT) {
      throw badCount();
    }
    reader.skipBlanks();
    return count;
  }

  private Traits preference() {
    return reader.isAdvanced() && reader.accept("?") ? Traits.LAZY : Traits.GREEDY;
  }

  private static Node repeat(Node atom, boolean grouped, int min, int max, Traits preference) {
    if (max == 0) {
      return Node.Sequence.of(List.of());
    }
    Traits traits = preference.then(atom.traits());
    if (!grouped && atom instanceof Node.BackReference reference) {
      return new Node.BackReference(reference.number(), reference.body(), min, max, traits);
    }
    if (min == 0 || !traits.captures() || traits.refers()) {
      return new Node.Repeat(atom, min, max, traits);
    }
    // Only the last round captures, and the rounds before it take their text as a whole.
    Traits plain = new Traits(traits.preference(), false, false, false);
    Node earlier = new Node.Repeat(atom, min - 1, max == Node.UNBOUNDED ? max : max - 1, plain);
    return new Node.Sequence(List.of(earlier, atom), traits);
  }

  private static SqlError unbalanced() {
    return Regex.invalid("parentheses () not balanced");
  }

  private static SqlError badCount() {
    return Regex.invalid("invalid repetition count(s)");
  }
}
