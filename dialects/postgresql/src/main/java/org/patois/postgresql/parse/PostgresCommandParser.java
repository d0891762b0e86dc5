package org.patois.postgresql.parse;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.Isolation;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.TableLock;
import org.patois.concurrency.TransactionMode;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.parse.definition.CommandParser;
import org.patois.syntax.Command;
import org.patois.syntax.TypeName;
import org.patois.typing.TransactionSettings;

/** PostgreSQL's commands for transactions, settings and prepared statements. */
public class PostgresCommandParser extends CommandParser {
  protected PostgresCommandParser(Grammar grammar) {
    super(grammar);
  }

  @Override
  protected Command.@Nullable Body command(String verb) {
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
      case "lock" -> lock();
      case "vacuum" -> {
        Stream.of("full", "freeze", "analyze").forEach(tokens::accept);
        yield super.command(verb);
      }
      default -> super.command(verb);
    };
  }

  @Override
  protected Command.Body begin() {
    tokens.acceptAny("transaction", "work");
    return new Command.Transaction(Command.Step.BEGIN, "", mode());
  }

  private boolean atMode() {
    return tokens.atAny("isolation", "read", "not", "deferrable");
  }

  private TransactionMode mode() {
    Isolation isolation = null;
    Boolean readOnly = null;
    Boolean deferrable = null;
    for (boolean more = atMode(); more; more = tokens.accept(",") || atMode()) {
      if (tokens.accept("read")) {
        readOnly = tokens.expectAny("only", "write").equals("only");
      } else if (tokens.accept("isolation", "level")) {
        isolation = isolation();
      } else {
        deferrable = !tokens.accept("not");
        tokens.expect("deferrable");
      }
    }
    return new TransactionMode(isolation, readOnly, deferrable);
  }

  private Isolation isolation() {
    if (tokens.accept("read")) {
      return tokens.expectAny("committed", "uncommitted").equals("committed")
          ? Isolation.READ_COMMITTED
          : Isolation.READ_UNCOMMITTED;
    } else if (tokens.accept("repeatable", "read")) {
      return Isolation.REPEATABLE_READ;
    }
    tokens.expect("serializable");
    return Isolation.SERIALIZABLE;
  }

  private Command.Body setMode(Command.Step step) {
    if (tokens.at("snapshot")) {
      throw tokens.unsupported("SET TRANSACTION SNAPSHOT");
    } else if (!atMode()) {
      throw tokens.unexpected();
    }
    return new Command.Transaction(step, "", mode());
  }

  private Command.Body lock() {
    tokens.accept("table");
    List<SqlIdentifier> tables = tokens.list(() -> PostgresMutationParser.relation(tokens));
    TableLock mode = tokens.accept("in") ? lockMode() : TableLock.ACCESS_EXCLUSIVE;
    return new Command.Lock(
        tables, mode, tokens.accept("nowait") ? LockWait.NOWAIT : LockWait.WAIT);
  }

  private TableLock lockMode() {
    for (TableLock mode : TableLock.values()) {
      if (tokens.accept((Ascii.toLowerCase(mode.name()) + "_mode").split("_"))) {
        return mode;
      }
    }
    throw tokens.unexpected();
  }

  @Override
  protected void endOfTransaction() {
    tokens.acceptAny("transaction", "work");
    if (!tokens.accept("and", "no", "chain") && tokens.at("and", "chain")) {
      throw tokens.unsupported("AND CHAIN");
    }
  }

  private String settingName() {
    if (tokens.accept("transaction", "isolation", "level")) {
      return TransactionSettings.ISOLATION.name();
    }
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
    if (tokens.accept("transaction")) {
      return setMode(Command.Step.SET_MODE);
    } else if (!local && tokens.accept("characteristics", "as", "transaction")) {
      return setMode(Command.Step.SET_DEFAULT_MODE);
    } else if (tokens.atAny("characteristics", "role", "authorization")) {
      throw tokens.unsupported("SET " + Ascii.toUpperCase(tokens.peek().key()));
    }
    boolean zone = tokens.at("time", "zone");
    String name = settingName();
    if (!zone) {
      tokens.expectAny("to", "=");
    }
    if (tokens.accept("default") || (zone && tokens.accept("local"))) {
      return new Command.SetSetting(name, null, local);
    } else if (takesInterval(name, zone) && tokens.accept("interval")) {
      String text = tokens.expect(Token.Kind.STRING);
      boolean hours = countsHours();
      return new Command.SetSetting(name, "INTERVAL '" + text + (hours ? " hours'" : "'"), local);
    }
    return new Command.SetSetting(name, String.join(", ", tokens.list(this::settingValue)), local);
  }

  /** Whether a setting's value may be an interval, given whether it was written TIME ZONE. */
  protected boolean takesInterval(String setting, boolean zoneKeywords) {
    return zoneKeywords;
  }

  /** Parses the fields of a time zone's interval, and says whether a bare number means hours. */
  protected boolean countsHours() {
    return !tokens.accept("hour", "to", "minute") && tokens.accept("hour");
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
    List<SqlIdentifier> tables = tokens.list(() -> PostgresMutationParser.relation(tokens));
    boolean restart =
        !tokens.accept("continue", "identity") && tokens.accept("restart", "identity");
    return new Command.Truncate(
        tables, restart, !tokens.accept("restrict") && tokens.accept("cascade"));
  }
}
