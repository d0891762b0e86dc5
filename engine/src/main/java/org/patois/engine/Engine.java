package org.patois.engine;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.concurrency.Isolation;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.execution.Changes;
import org.patois.execution.Execution;
import org.patois.execution.Rows;
import org.patois.execution.WriteContext;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.storage.Snapshot;
import org.patois.syntax.Command;
import org.patois.syntax.Mutation;
import org.patois.syntax.OnConflict;
import org.patois.transaction.Database;
import org.patois.transaction.Workspace;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Parameters;
import org.patois.validate.Validated;

/** One connection's session with a database. It runs one statement at a time. */
public final class Engine implements AutoCloseable {
  final Pipeline pipeline;
  final Transaction transaction;
  final WriteContext writes;
  final Set<RowStream> streams = ConcurrentHashMap.newKeySet();
  private final Session session;
  private final Profile profile;
  private final Commands commands;
  private final FunctionCalls calls;
  private final StatementTimer timer;

  /** How a statement ends if it fails: SQLite's constraints may ask for more, or less, undoing. */
  private OnConflict onFailure = OnConflict.ABORT;

  /** Whether statements outside a transaction wait for {@link #endGroup} to be committed. */
  private boolean grouped;

  /** Whether all of the group so far has been one implicit transaction. */
  private boolean groupIsWhole;

  private boolean mayRepeatGroup;

  public Engine(
      Dialect dialect,
      Database database,
      Session session,
      Options options,
      HostTable.Finder hosts) {
    this.session = session;
    this.profile = dialect.profile();
    this.transaction = new Transaction(database, session, dialect);
    this.timer = new StatementTimer(session);
    this.pipeline = new Pipeline(dialect, session, options, hosts);
    this.writes = new WriteContext(dialect, session, transaction.workspace, pipeline::environment);
    this.commands = new Commands(this, session.settings());
    this.calls = new FunctionCalls(this);
    session.setCaller(calls);
  }

  public Session session() {
    return session;
  }

  public Dialect dialect() {
    return pipeline.dialect;
  }

  /** The definitions that this connection can see. */
  public synchronized Namespace namespace() {
    return pipeline.environment(transaction.catalog()).namespace();
  }

  /** The type that some text names. */
  public synchronized DataType type(String name) {
    return dialect()
        .typing(pipeline.environment(transaction.catalog()))
        .type(new DialectParser(name, profile, ParseOptions.of(profile)).parseType());
  }

  public synchronized boolean inTransaction() {
    return transaction.isOpen();
  }

  /** Parses a script, in which {@code ?} is a parameter if it is being prepared. */
  public synchronized Script parse(String text, boolean prepared) {
    try {
      return pipeline.parse(text, prepared);
    } catch (RuntimeException | VirtualMachineError e) {
      throw failed(e);
    }
  }

  /** A result without rows; and as a side effect, the types of the parameters. */
  public synchronized Result describe(ParsedStatement statement, Parameters parameters) {
    if (statement.syntax instanceof Command) {
      return Result.DONE;
    }
    try {
      Validated validated =
          DeepStack.call(
              statement.likelyDeep(),
              session,
              () ->
                  pipeline.validator.analyze(
                      statement.syntax, pipeline.environment(transaction.catalog(), parameters)));
      return validated.returnsRows()
          ? new Result(validated.columns(), List.of(), 0, null, validated.plan())
          : Result.DONE;
    } catch (RuntimeException | StackOverflowError e) {
      throw translate(e);
    }
  }

  /** Makes the connection refuse, or again allow, all changes. */
  public synchronized void refuseChanges(boolean refuse) {
    transaction.workspace.refuseChanges(refuse);
  }

  /** Changes a setting as the statement SET does. */
  public synchronized void configure(Setting<?> setting, String text) {
    asStatement(
        false,
        () -> {
          session.configure(setting, text, false);
          return Result.DONE;
        });
  }

  /** A query stops after {@code maxRows} rows, unless that is 0. A change is always made whole. */
  public synchronized Result execute(ParsedStatement statement, Arguments arguments, long maxRows) {
    boolean ending =
        statement.syntax instanceof Command command
            && command.body() instanceof Command.Transaction;
    return asStatement(
        ending,
        () -> {
          arguments.read(session);
          return statement.syntax instanceof Command command
              ? commands.run(command.body(), arguments, maxRows)
              : run(statement, arguments, maxRows);
        });
  }

  /**
   * Makes the next statements, of a script or batch, all or nothing where the engine does. Says
   * whether a group has started, which the caller must end.
   */
  public synchronized boolean startGroup() {
    if (grouped || !profile.has(Switch.ERROR_ABORTS_TRANSACTION)) {
      return false;
    }
    startStatement();
    grouped = true;
    groupIsWhole = !transaction.isOpen();
    mayRepeatGroup = false;
    return true;
  }

  /** Whether a group that has failed is simply to be run again; if so, after a pause. */
  public synchronized boolean readyToRepeatGroup() {
    if (mayRepeatGroup) {
      transaction.workspace.backOff();
    }
    return mayRepeatGroup;
  }

  boolean isGrouped() {
    return grouped;
  }

  /** The level of the open transaction, or else of the next. */
  public synchronized Isolation isolation() {
    return transaction.isOpen()
        ? transaction.workspace.isolation()
        : transaction.defaultIsolation();
  }

  public synchronized void endGroup(boolean succeeded) {
    grouped = false;
    if (succeeded && !transaction.isOpen()) {
      resume(() -> untilCurrent(() -> Result.DONE));
    } else if (!transaction.isOpen()) {
      end(false);
    }
  }

  /** Runs BEGIN, COMMIT and their like. */
  public synchronized void control(Command.Transaction step) {
    asStatement(true, () -> commands.run(step, Arguments.NONE, 0));
  }

  /**
   * Runs an INSERT for many sets of arguments in one write, all or nothing. Returns null, with
   * nothing done, for any other statement.
   */
  public synchronized long @Nullable [] executeAtOnce(
      ParsedStatement statement, List<Arguments> batch) {
    if (!(statement.syntax instanceof Mutation mutation
            && mutation.action() instanceof Mutation.Insert)
        || mutation.onConflict != null) {
      return null;
    }
    return asStatement(
        false,
        () -> {
          batch.forEach(arguments -> arguments.read(session));
          Snapshot snapshot = transaction.write();
          CompiledPlan plan = pipeline.compile(statement, snapshot, batch.get(0));
          if (!plan.isBlindInsert()) {
            return null;
          }
          Changes changes = new Changes(snapshot, writes);
          long[] counts = new long[batch.size()];
          for (int i = 0; i < counts.length; i++) {
            session.checkCancelled();
            Arguments arguments = batch.get(i);
            plan =
                i > 0 && arguments.types() != batch.get(i - 1).types()
                    ? pipeline.compile(statement, snapshot, arguments)
                    : plan;
            counts[i] = collect(plan, arguments, snapshot, changes, 0).count();
          }
          transaction.keep(changes.finish());
          return counts;
        });
  }

  private void startStatement() {
    boolean startsTransaction = !transaction.isOpen() && !grouped;
    session.startStatement(startsTransaction);
    if (startsTransaction) {
      transaction.start();
    }
  }

  private <T extends @Nullable Object> T asStatement(boolean ending, Supplier<T> work) {
    startStatement();
    if (transaction.hasFailed() && !ending) {
      throw aborted();
    }
    Duration timeout = dialect().transactionRules().statementTimeout(session);
    try {
      if (timeout != null) {
        timer.start(timeout);
      }
      return untilCurrent(work);
    } catch (RuntimeException | VirtualMachineError | AssertionError | LinkageError e) {
      throw failed(e);
    } finally {
      if (timeout != null) {
        timer.stop();
      }
    }
  }

  /** Runs a statement, and again for as long as all that it lacks is a newer snapshot. */
  @SuppressWarnings("NullAway")
  private <T extends @Nullable Object> T untilCurrent(Supplier<T> work) {
    Workspace.Attempt attempt = transaction.workspace.new Attempt();
    while (true) {
      onFailure = OnConflict.ABORT;
      try {
        T result = work.get();
        if (!transaction.isOpen() && !grouped) {
          commit();
        }
        return result;
      } catch (SqlError e) {
        if (!attempt.restarts(e)) {
          throw e;
        }
        session.checkCancelled();
      }
    }
  }

  /** Goes on with a statement that has given its first rows. */
  synchronized <T> T resume(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | VirtualMachineError e) {
      throw failed(e);
    }
  }

  /** Does work outside any connection, and lets only SQL errors out. */
  public static <T extends @Nullable Object> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | StackOverflowError e) {
      throw translate(e);
    }
  }

  static SqlError aborted() {
    return SqlState.IN_FAILED_TRANSACTION.error(
        "current transaction is aborted, commands ignored until end of transaction block");
  }

  private SqlError failed(Throwable cause) {
    SqlError failure = translate(cause);
    mayRepeatGroup =
        groupIsWhole && !transaction.isOpen() && dialect().transactionRules().retries(failure);
    if (!transaction.isOpen() || onFailure == OnConflict.ROLLBACK) {
      end(false);
    } else if (profile.has(Switch.ERROR_ABORTS_TRANSACTION)) {
      transaction.fail(failure);
    }
    onFailure = OnConflict.ABORT;
    return failure;
  }

  /** Whatever went wrong, as an SQL error. */
  public static SqlError translate(Throwable cause) {
    if (cause instanceof SqlError error) {
      return error;
    } else if (cause instanceof StackOverflowError) {
      return Limits.tooDeep();
    }
    SqlError error =
        cause instanceof OutOfMemoryError
            ? SqlState.OUT_OF_MEMORY.error("out of memory")
            : SqlState.INTERNAL_ERROR.error("internal error: %s", cause);
    error.addSuppressed(cause);
    return error;
  }

  void commit() {
    // Where errors abort a transaction, a COMMIT that fails also ends it.
    onFailure =
        profile.has(Switch.ERROR_ABORTS_TRANSACTION) ? OnConflict.ROLLBACK : OnConflict.ABORT;
    if (!writes.deferred.isEmpty()) {
      writes.deferred.check(transaction.read(), name -> true);
    }
    end(true);
  }

  void end(boolean commit) {
    groupIsWhole &= !transaction.isOpen() && !(commit && grouped);
    transaction.end(commit);
    writes.deferred.endTransaction();
    if (grouped) {
      transaction.start();
    }
  }

  Result run(ParsedStatement statement, Arguments arguments, long maxRows) {
    Snapshot snapshot = statement.writes() ? transaction.write() : transaction.read();
    return run(pipeline.compile(statement, snapshot, arguments), arguments, snapshot, maxRows);
  }

  Result run(CompiledPlan plan, Arguments arguments, Snapshot snapshot) {
    return run(plan, arguments, snapshot, 0);
  }

  private Result run(CompiledPlan plan, Arguments arguments, Snapshot snapshot, long maxRows) {
    if (plan.streams()) {
      Execution execution =
          new Execution(session, arguments.values(), snapshot, null, transaction.workspace);
      RowStream stream =
          new RowStream(
              this, first(maxRows, Rows.later(() -> plan.operator().open(execution))), execution);
      streams.add(stream);
      return new Result(
          plan.validated().columns(),
          stream.batch(),
          0,
          stream.hasEnded() ? null : stream,
          plan.validated().plan());
    } else if (!plan.validated().modifies()) {
      return query(plan, arguments, snapshot, maxRows);
    }
    Changes changes = new Changes(snapshot, writes);
    try {
      Result result = collect(plan, arguments, snapshot, changes, 0);
      transaction.keep(changes.finish());
      return result;
    } catch (SqlError e) {
      onFailure = changes.fail();
      if (onFailure == OnConflict.FAIL) {
        transaction.keep(changes.finish());
        if (!transaction.isOpen()) {
          commit();
        }
      }
      throw e;
    }
  }

  private Result query(CompiledPlan plan, Arguments arguments, Snapshot snapshot, long maxRows) {
    try {
      return collect(plan, arguments, snapshot, null, maxRows);
    } catch (SqlError e) {
      e.rethrowIfFinal();
      if (plan.cautious() == null) {
        throw e;
      }
      return collect(plan.cautious().apply(snapshot), arguments, snapshot, null, maxRows);
    }
  }

  private Result collect(
      CompiledPlan plan,
      Arguments arguments,
      Snapshot snapshot,
      @Nullable Changes changes,
      long maxRows) {
    List<@Nullable Object[]> rows;
    calls.enter(snapshot, changes);
    try (Execution execution =
        new Execution(session, arguments.values(), snapshot, changes, transaction.workspace)) {
      rows = first(maxRows, plan.operator().open(execution)).toList();
      if (changes != null) {
        changes.endStatement();
        changes.count(rows.size());
      }
    } finally {
      calls.leave();
    }
    return plan.validated().returnsRows()
        ? new Result(plan.validated().columns(), rows, rows.size(), null, plan.validated().plan())
        : Result.counted(rows.size());
  }

  /** Takes 0 for all the rows. */
  private static Rows first(long count, Rows rows) {
    long[] left = {count};
    return count == 0 ? rows : () -> left[0]-- > 0 ? rows.next() : null;
  }

  /** Rolls back, and drops the temporary objects. */
  @Override
  public synchronized void close() {
    session.clearCancel();
    end(false);
    transaction.workspace.locks().unlockAll();
    List.copyOf(streams).forEach(RowStream::close);
    pipeline.hosts.close();
    String own = namespace().temporarySchema();
    Predicate<SchemaObject> temporary = object -> object.identity().schema().equals(own);
    if (transaction.catalog().objects().stream().anyMatch(temporary)) {
      asStatement(
          false,
          () -> {
            Snapshot snapshot = transaction.workspace.write();
            transaction.keep(snapshot.with(snapshot.catalog().without(temporary)));
            return Result.DONE;
          });
    }
  }
}
