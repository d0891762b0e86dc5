package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.TypeName;

/** Picks the kind of statement, and parses those that steer the session. */
final class CommandParser {
  private static final Set<String> UNSUPPORTED =
      Set.of(
          "attach", "call", "close", "cluster", "comment", "copy", "declare", "detach", "discard",
          "do", "fetch", "grant", "listen", "lock", "move", "notify", "refresh", "reindex",
          "revoke", "use");

  private final Grammar grammar;
  private final Tokens tokens;

  CommandParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  SqlNode statement() {
    Token first = tokens.peek();
    if (UNSUPPORTED.contains(first.key()) || (first.is("merge") && grammar.cockroach)) {
      throw tokens.unsupported(Ascii.toUpperCase(first.key()));
    }
    int mark = tokens.mark();
    Command.Body body = command(tokens.next().key());
    if (body != null) {
      return new Command(body, tokens.span(first));
    }
    tokens.reset(mark);
    SelectInto into = new SelectInto();
    grammar.into = into;
    SqlNode query = grammar.queries().query(true);
    grammar.into = null;
    Definition table = into.table(query);
    return table == null ? query : new Command(table, tokens.span(first));
  }

  private Command.@Nullable Body command(String verb) {
    return switch (verb) {
      case "create" -> new DefinitionParser(grammar).create();
      case "alter" -> new AlterationParser(grammar).alter();
      case "drop" -> new DefinitionParser(grammar).drop();
      case "explain" -> explain();
      case "begin" -> begin();
      case "commit", "end" -> finish(Command.Step.COMMIT);
      case "rollback" -> finish(Command.Step.ROLLBACK);
      case "savepoint" -> new Command.Transaction(Command.Step.SAVEPOINT, tokens.name(), false);
      case "release" -> savepoint(Command.Step.RELEASE);
      case "analyze", "vacuum" -> maintain(verb);
      default -> grammar.sqlite ? verb.equals("pragma") ? pragma() : null : standardCommand(verb);
    };
  }

  private Command.@Nullable Body standardCommand(String verb) {
    return switch (verb) {
      case "start" -> begin();
      case "abort" -> finish(Command.Step.ROLLBACK);
      case "set" -> tokens.accept("constraints") ? setConstraints() : set();
      case "reset" -> new Command.SetSetting(settingName(), null, false);
      case "show" -> new Command.Show(settingName());
      case "prepare" -> prepare();
      case "execute" ->
          new Command.Execute(
              tokens.name(),
              tokens.at("(") ? tokens.parenthesizedList(grammar::expression) : List.of());
      case "deallocate" -> {
        tokens.accept("prepare");
        yield new Command.Deallocate(tokens.accept("all") ? null : tokens.name());
      }
      case "truncate" -> truncate();
      default -> null;
    };
  }

  private Command.Body maintain(String verb) {
    if (!grammar.sqlite && verb.equals("vacuum")) {
      Stream.of("full", "freeze", "analyze").forEach(tokens::accept);
    }
    return new Command.Maintain(tokens.atName() ? tokens.list(tokens::qualifiedName) : List.of());
  }

  private Command.Body explain() {
    boolean code = tokens.accept("(", "code", ")") || tokens.accept("code");
    if (tokens.atAny("analyze", "verbose") || (tokens.at("(") && tokens.isName(tokens.peek(1)))) {
      throw tokens.unsupported("an EXPLAIN option other than CODE");
    } else if (grammar.sqlite) {
      tokens.accept("query", "plan");
    }
    return new Command.Explain(grammar.queries().query(true), code);
  }

  private Command.Body begin() {
    boolean writing =
        grammar.sqlite && !tokens.accept("deferred") && tokens.acceptAny("immediate", "exclusive");
    transactionWord();
    boolean readOnly = false;
    Command.Step step = writing ? Command.Step.BEGIN_WRITING : Command.Step.BEGIN;
    while (!grammar.sqlite && tokens.atAny("isolation", "read", "not", "deferrable")) {
      if (tokens.accept("read")) {
        readOnly = tokens.expectAny("only", "write").equals("only");
      } else if (tokens.accept("isolation", "level")) {
        step = isolation();
      } else {
        // A reader never fails to serialize here, which is all that DEFERRABLE promises.
        tokens.accept("not");
        tokens.expect("deferrable");
      }
      tokens.accept(",");
    }
    return new Command.Transaction(step, "", readOnly);
  }

  private Command.Step isolation() {
    if (tokens.accept("read")) {
      tokens.expectAny("committed", "uncommitted");
      return Command.Step.BEGIN;
    } else if (!tokens.accept("repeatable", "read")) {
      tokens.expect("serializable");
    }
    return Command.Step.BEGIN_SERIALIZABLE;
  }

  /** SQLite lets a name follow, and does nothing with it. */
  private void transactionWord() {
    if (tokens.acceptAny("transaction", "work") && grammar.sqlite && tokens.atName()) {
      tokens.name();
    }
  }

  private Command.Body finish(Command.Step step) {
    transactionWord();
    if (!grammar.sqlite && !tokens.accept("and", "no", "chain") && tokens.at("and", "chain")) {
      throw tokens.unsupported("AND CHAIN");
    }
    return step == Command.Step.ROLLBACK && tokens.accept("to")
        ? savepoint(Command.Step.ROLLBACK_TO)
        : new Command.Transaction(step, "", false);
  }

  private Command.Body savepoint(Command.Step step) {
    tokens.accept("savepoint");
    return new Command.Transaction(step, tokens.name(), false);
  }

  private Command.Body pragma() {
    String name = Util.last(tokens.qualifiedName().names);
    String value =
        tokens.accept("=")
            ? settingValue()
            : tokens.at("(") ? tokens.parenthesized(this::settingValue) : null;
    // Asked for a journal in a file, a database in memory answers with the mode that it keeps.
    boolean declined =
        value != null && name.equalsIgnoreCase("journal_mode") && !value.equalsIgnoreCase("off");
    return value == null || declined
        ? new Command.Show(name)
        : new Command.SetSetting(name, value, false);
  }

  private String settingName() {
    return tokens.accept("time", "zone")
        ? "TimeZone"
        : tokens.accept("all") ? "all" : String.join(".", tokens.qualifiedName().names);
  }

  private Command.Body setConstraints() {
    return new Command.SetConstraints(
        tokens.accept("all") ? List.of() : tokens.list(tokens::qualifiedName),
        tokens.expectAny("deferred", "immediate").equals("deferred"));
  }

  private Command.Body set() {
    boolean local = !tokens.accept("session") && tokens.accept("local");
    if (tokens.atAny("transaction", "characteristics", "role", "authorization")) {
      throw tokens.unsupported("SET " + Ascii.toUpperCase(tokens.peek().key()));
    }
    boolean zone = tokens.at("time", "zone");
    String name = settingName();
    if (!zone) {
      tokens.expectAny("to", "=");
    }
    if (tokens.accept("default") || (zone && tokens.accept("local"))) {
      return new Command.SetSetting(name, null, local);
    } else if ((zone || (grammar.cockroach && name.equals("timezone")))
        && tokens.accept("interval")) {
      String text = tokens.expect(Token.Kind.STRING);
      if (grammar.cockroach) {
        tokens.accept("minute", "to", "second");
      }
      boolean hours = !tokens.accept("hour", "to", "minute") && tokens.accept("hour");
      return new Command.SetSetting(name, "INTERVAL '" + text + (hours ? " hours'" : "'"), local);
    }
    return new Command.SetSetting(name, String.join(", ", tokens.list(this::settingValue)), local);
  }

  private String settingValue() {
    if (tokens.atAny("+", "-")) {
      return tokens.next().key().replace("+", "") + tokens.expect(Token.Kind.NUMBER);
    }
    return switch (tokens.peek().kind()) {
      case WORD, QUOTED, STRING, NUMBER -> tokens.next().value();
      default -> throw tokens.unexpected();
    };
  }

  private Command.Body prepare() {
    String name = tokens.name();
    List<TypeName> types = tokens.at("(") ? tokens.parenthesizedList(grammar::type) : List.of();
    tokens.expect("as");
    int outside = tokens.swapParameterCount(0);
    SqlNode statement = grammar.queries().query(true);
    return new Command.Prepare(name, types, statement, tokens.swapParameterCount(outside));
  }

  private Command.Body truncate() {
    tokens.accept("table");
    List<SqlIdentifier> tables = tokens.list(new MutationParser(grammar)::relation);
    boolean restart =
        !tokens.accept("continue", "identity") && tokens.accept("restart", "identity");
    return new Command.Truncate(
        tables, restart, !tokens.accept("restrict") && tokens.accept("cascade"));
  }
}
