package org.patois.parse.definition;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Grammar;
import org.patois.parse.Parser;
import org.patois.parse.Token;
import org.patois.syntax.Command;

/** Picks the kind of statement, and parses those that steer the session. */
public abstract class CommandParser extends Parser {

  private static final Set<String> UNSUPPORTED =
      Set.of(
          "attach", "call", "close", "cluster", "comment", "copy", "declare", "detach", "discard",
          "do", "fetch", "grant", "listen", "move", "notify", "refresh", "reindex", "revoke",
          "use");

  protected CommandParser(Grammar grammar) {
    super(grammar);
  }

  /** Parses what follows BEGIN. */
  protected abstract Command.Body begin();

  /** Parses the words that may follow COMMIT or ROLLBACK, and change nothing. */
  protected abstract void endOfTransaction();

  public SqlNode statement() {
    Token first = tokens.peek();
    if (UNSUPPORTED.contains(first.key())) {
      throw tokens.unsupported(Ascii.toUpperCase(first.key()));
    }
    int mark = tokens.mark();
    Command.Body body = command(tokens.next().key());
    if (body != null) {
      return new Command(body, tokens.span(first));
    }
    tokens.reset(mark);
    return grammar.queries().statement();
  }

  /** Parses what follows a statement's first word; returns null if that starts no command. */
  protected Command.@Nullable Body command(String verb) {
    return switch (verb) {
      case "create" -> grammar.definitions().create();
      case "alter" -> grammar.definitions().alter();
      case "drop" -> grammar.definitions().drop();
      case "explain" -> explain();
      case "begin" -> begin();
      case "commit", "end" -> finish(Command.Step.COMMIT);
      case "rollback" -> finish(Command.Step.ROLLBACK);
      case "savepoint" -> Command.Transaction.of(Command.Step.SAVEPOINT, tokens.name());
      case "release" -> savepoint(Command.Step.RELEASE);
      case "analyze", "vacuum" ->
          new Command.Maintain(tokens.atName() ? tokens.list(tokens::qualifiedName) : List.of());
      default -> null;
    };
  }

  private Command.Body explain() {
    boolean code = tokens.accept("(", "code", ")") || tokens.accept("code");
    if (tokens.atAny("analyze", "verbose") || (tokens.at("(") && tokens.isName(tokens.peek(1)))) {
      throw tokens.unsupported("an EXPLAIN option other than CODE");
    }
    return new Command.Explain(explained(), code);
  }

  /** Parses the statement that follows EXPLAIN and its options. */
  protected SqlNode explained() {
    return grammar.queries().query(true);
  }

  protected Command.Body finish(Command.Step step) {
    endOfTransaction();
    return step == Command.Step.ROLLBACK && tokens.accept("to")
        ? savepoint(Command.Step.ROLLBACK_TO)
        : Command.Transaction.of(step, "");
  }

  private Command.Body savepoint(Command.Step step) {
    tokens.accept("savepoint");
    return Command.Transaction.of(step, tokens.name());
  }

  protected String settingValue() {
    if (tokens.atAny("+", "-")) {
      return tokens.next().key().replace("+", "") + tokens.expect(Token.Kind.NUMBER);
    }
    return switch (tokens.peek().kind()) {
      case WORD, QUOTED, STRING, NUMBER -> tokens.next().value();
      default -> throw tokens.unexpected();
    };
  }
}
