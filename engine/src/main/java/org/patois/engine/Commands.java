package org.patois.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.eval.Evaluator;
import org.patois.execution.Execution;
import org.patois.execution.Redefiner;
import org.patois.plan.Exprs;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.storage.Snapshot;
import org.patois.syntax.Alteration;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.typing.Typing;
import org.patois.validate.Validated;
import org.patois.validate.definition.SchemaChange;
import org.patois.validate.definition.TableChange;

/** Runs the statements that are neither queries nor data changes. */
final class Commands {
  private final Engine engine;
  private final TransactionCommands transactions;
  private final Map<String, Prepared> prepared = new HashMap<>();

  /** What RESET goes back to. */
  private final Map<Setting<?>, Object> initialSettings;

  private record Prepared(ParsedStatement statement, List<DataType> parameters) {}

  Commands(Engine engine, Map<Setting<?>, Object> initialSettings) {
    this.engine = engine;
    this.transactions = new TransactionCommands(engine);
    this.initialSettings = initialSettings;
    engine
        .session()
        .setConfigurer(
            (setting, text, local) -> set(new Command.SetSetting(setting.name(), text, local)));
  }

  private Environment environment() {
    return engine.pipeline.environment(engine.transaction.catalog());
  }

  Result run(Command.Body body, Arguments arguments, long maxRows) {
    if (body instanceof Definition definition) {
      return define(definition, arguments);
    } else if (body instanceof Alteration alteration) {
      alter(alteration);
      return Result.DONE;
    } else if (body instanceof Command.Execute execute) {
      return execute(execute, maxRows);
    } else if (body instanceof Command.Explain explain) {
      return explain(explain, arguments);
    } else if (body instanceof Command.Show show) {
      return show(show.name());
    } else if (body instanceof Command.Transaction step) {
      transactions.run(step);
    } else if (body instanceof Command.Lock lock) {
      transactions.lock(lock);
    } else if (body instanceof Command.SetSetting set) {
      if (!engine.transaction.isOpen()
          || !engine.dialect().settingRules().isFixedInTransaction(set.name())) {
        set(set);
      }
      if (engine.dialect().settingRules().answersChange(set.name())) {
        return show(set.name());
      }
    } else if (body instanceof Command.SetConstraints set) {
      setConstraints(set);
    } else if (body instanceof Command.Prepare prepare) {
      prepare(prepare);
    } else if (body instanceof Command.Deallocate deallocate) {
      deallocate(deallocate.name());
    } else if (body instanceof Command.Restart restart) {
      engine.transaction.write();
      engine.transaction.onRollback(
          engine
              .pipeline
              .validator
              .sequence(restart.sequence(), environment())
              .restart(restart.value()));
    } else if (body instanceof Command.Truncate truncate) {
      truncate(truncate);
    } else {
      ((Command.Maintain) body)
          .tables()
          .forEach(name -> engine.pipeline.validator.table(name, environment()));
    }
    return Result.DONE;
  }

  private Result explain(Command.Explain explain, Arguments arguments) {
    Snapshot snapshot = engine.transaction.read();
    CompiledPlan compiled =
        engine.pipeline.compile(
            new ParsedStatement(explain.statement(), false), snapshot, arguments);
    if (compiled.operator() instanceof Backend.Compiled other) {
      if (explain.code()) {
        throw SqlError.unsupported("showing the generated code of another backend");
      }
      return Result.text("QUERY PLAN", textType(), Explanation.lines(other.plan()));
    }
    RelNode plan = compiled.optimized();
    List<String> lines = Explanation.of(plan);
    if (explain.code()) {
      try (Execution execution =
          new Execution(engine.session(), arguments.values(), snapshot, null)) {
        engine
            .pipeline
            .compiler()
            .sources(plan, execution)
            .forEach(source -> source.lines().forEach(lines::add));
      }
    }
    return Result.text("QUERY PLAN", textType(), lines);
  }

  private DataType textType() {
    return engine.dialect().library().type("text");
  }

  private Result define(Definition definition, Arguments arguments) {
    if (definition instanceof Definition.Index index
        && index.concurrently()
        && engine.transaction.isOpen()) {
      throw SqlState.ACTIVE_TRANSACTION.error(
          "CREATE INDEX CONCURRENTLY cannot run inside a transaction block");
    }
    Snapshot before = engine.transaction.write();
    Environment environment =
        engine.pipeline.environment(before.catalog(), new Parameters(arguments.types()));
    SchemaChange change =
        DeepStack.call(
            false,
            engine.session(),
            () -> engine.pipeline.validator.define(definition, environment));
    engine.transaction.workspace.lockChanges(before, before.catalog(), change.catalog());
    RelNode clear = change.clear();
    if (clear != null) {
      change(clear, arguments, before);
      before = engine.transaction.write();
    }
    Snapshot after = new Redefiner(engine.writes).redefine(before, change.catalog());
    RelNode fill = change.fill();
    if (fill != null) {
      return change(fill, arguments, after);
    }
    engine.transaction.keep(after);
    return Result.DONE;
  }

  /** Runs a change of rows that is part of a definition. */
  private Result change(RelNode plan, Arguments arguments, Snapshot snapshot) {
    Validated validated = new Validated(plan, List.of(), true, false);
    CompiledPlan compiled =
        DeepStack.call(false, engine.session(), () -> engine.pipeline.compile(validated, snapshot));
    return engine.session().uncounted(() -> engine.run(compiled, arguments, snapshot));
  }

  private void alter(Alteration alteration) {
    Snapshot snapshot = engine.transaction.write();
    Environment environment = engine.pipeline.environment(snapshot.catalog());
    for (TableChange step :
        DeepStack.call(
            false,
            engine.session(),
            () -> engine.pipeline.validator.alter(alteration, environment))) {
      engine.transaction.workspace.lockChanges(snapshot, snapshot.catalog(), step.catalog());
      snapshot = new Redefiner(engine.writes).alter(snapshot, step);
    }
    engine.transaction.keep(snapshot);
  }

  private void set(Command.SetSetting set) {
    if (set.name().equals("all")
        || !transactions.set(engine.dialect().setting(set.name()), set.value())) {
      engine.transaction.configure(() -> assign(set), set.local());
    }
  }

  private void assign(Command.SetSetting set) {
    Session session = engine.session();
    String value = set.value();
    if (value != null) {
      session.set(engine.dialect().setting(set.name()), value);
    } else if (set.name().equals("all")) {
      session.restore(initialSettings);
    } else {
      session.reset(engine.dialect().setting(set.name()), initialSettings);
    }
  }

  private Result show(String name) {
    Setting<?> setting = engine.dialect().setting(name);
    RexNode value = engine.dialect().shown(engine.session().show(setting));
    return new Result(
        List.of(new Field(setting.name(), Exprs.typeOf(value))),
        List.<@Nullable Object[]>of(new Object[] {Exprs.valueOf(value)}),
        0);
  }

  private void setConstraints(Command.SetConstraints set) {
    List<String> names = engine.pipeline.validator.constraints(set, environment());
    engine.transaction.onRollback(
        engine.writes.deferred.set(names, set.deferred(), engine.transaction.read()));
  }

  private void prepare(Command.Prepare prepare) {
    if (prepared.containsKey(prepare.name())) {
      throw SqlState.DUPLICATE_PREPARED_STATEMENT.error(
          "prepared statement \"%s\" already exists", prepare.name());
    }
    Typing typing = engine.dialect().typing(environment());
    List<DataType> types =
        new ArrayList<>(prepare.types().stream().map(type -> typing.type(type).base()).toList());
    types.addAll(
        Collections.nCopies(
            Math.max(0, prepare.parameterCount() - types.size()), PseudoTypes.UNKNOWN));
    ParsedStatement statement = new ParsedStatement(prepare.statement(), false);
    Parameters parameters = new Parameters(types);
    engine.describe(statement, parameters);
    for (int i = 0; i < types.size(); i++) {
      types.set(i, typing.preparedType(parameters, i));
    }
    // The first use of a parameter gives it the type that the other uses must accept.
    engine.describe(statement, new Parameters(types));
    prepared.put(prepare.name(), new Prepared(statement, List.copyOf(types)));
  }

  private Prepared find(String name) {
    Prepared statement = prepared.get(name);
    if (statement == null) {
      throw SqlState.INVALID_STATEMENT_NAME.error("prepared statement \"%s\" does not exist", name);
    }
    return statement;
  }

  private void deallocate(@Nullable String name) {
    if (name == null) {
      prepared.clear();
    } else {
      prepared.remove(name, find(name));
    }
  }

  private Result execute(Command.Execute execute, long maxRows) {
    Prepared statement = find(execute.name());
    List<DataType> types = statement.parameters;
    if (execute.arguments().size() != types.size() && !types.isEmpty()) {
      throw SqlState.SYNTAX_ERROR.error(
          "wrong number of parameters for prepared statement \"%s\"", execute.name());
    }
    @Nullable Object[] values = new Object[types.size()];
    for (int i = 0; i < values.length; i++) {
      RexNode argument =
          engine.pipeline.validator.argument(
              execute.arguments().get(i), i, types.get(i), environment());
      values[i] =
          engine
              .pipeline
              .compiler()
              .evaluator(argument)
              .evaluate(
                  Evaluator.NO_ROW,
                  new Execution(
                      engine.session(),
                      Evaluator.NO_ROW,
                      engine.transaction.read(),
                      null,
                      engine.transaction.workspace));
    }
    try {
      return engine.run(statement.statement, new Arguments(types, values), maxRows);
    } catch (SqlError e) {
      throw e.withoutPlace();
    }
  }

  private void truncate(Command.Truncate truncate) {
    Snapshot snapshot = engine.transaction.write();
    Environment environment = engine.pipeline.environment(snapshot.catalog());
    List<TableDefinition> tables =
        new ArrayList<>(
            truncate.tables().stream()
                .map(name -> engine.pipeline.validator.table(name, environment))
                .toList());
    for (int i = 0; i < tables.size(); i++) {
      for (TableDefinition child : engine.writes.childrenOf(tables.get(i), snapshot.catalog())) {
        if (!tables.contains(child)) {
          if (!truncate.cascade()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error(
                "cannot truncate a table referenced in a foreign key constraint");
          }
          tables.add(child);
        }
      }
    }
    Snapshot emptied = snapshot;
    for (TableDefinition table : tables) {
      emptied = emptied.with(engine.transaction.workspace.empty(table, snapshot));
    }
    for (Sequence sequence :
        truncate.restartIdentity()
            ? environment.namespace().all(Sequence.class)
            : List.<Sequence>of()) {
      if (tables.stream().anyMatch(table -> sequence.isOwnedBy(table.identity()))) {
        engine.transaction.onRollback(sequence.restart(null));
      }
    }
    engine.transaction.keep(emptied);
  }
}
