package org.patois.stock;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.linq4j.tree.BlockStatement;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Execution;
import org.patois.execution.Rows;
import org.patois.host.HostContext;
import org.patois.host.HostSchema;
import org.patois.host.RowEnumerator;
import org.patois.interop.CalciteValues;
import org.patois.interop.Waits;
import org.patois.session.Session;
import org.patois.standard.EnumerableStep;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.RunContext;
import org.patois.storage.Snapshot;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/**
 * The root of a statement's plan on a stock connection. It gives each run a session and the
 * dialect's values of the parameters, and stops it at a cancellation or timeout.
 *
 * @param linkage held only so that it lives as long as the statement
 */
record StockRun(Dialect dialect, Session settings, List<DataType> parameters, Linkage linkage)
    implements EnumerableStep.Action {
  @Override
  public String name() {
    return "DialectSession";
  }

  @Override
  public void explain(RelWriter writer) {
    writer.item("profile", dialect.profile().name());
  }

  @Override
  public BlockStatement revise(BlockStatement code) {
    return CodeRevision.of(code);
  }

  @Override
  public Enumerable<@Nullable Object> run(
      DataContext outer, Function1<DataContext, Enumerable<@Nullable Object>> input) {
    return new AbstractEnumerable<@Nullable Object>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        Session session = settings.withSameSettings();
        HostContext.inherit(session, outer);
        Execution execution = new Execution(session, values(outer, session), Snapshot.EMPTY, null);
        RowEnumerator rows =
            new RowEnumerator(
                Rows.later(() -> start(new Context(outer, execution), input)), execution::close);
        CancelWatch.start(rows, session, outer);
        return Linq4j.transform(rows, row -> row[0]);
      }
    };
  }

  /** Each row is computed as it is reached, so that the first one's error is the statement's. */
  private static Rows start(
      Context context, Function1<DataContext, Enumerable<@Nullable Object>> input) {
    Session session = context.execution.session();
    try {
      Enumerator<@Nullable Object> rows =
          Waits.interruptible(session, () -> input.apply(context).enumerator());
      context.execution.replace(rows, rows::close);
      return () -> next(rows, session);
    } catch (RuntimeException e) {
      throw HostSchema.error(e);
    }
  }

  private static @Nullable Object @Nullable [] next(
      Enumerator<@Nullable Object> rows, Session session) {
    try {
      boolean more = rows.moveNext();
      session.checkCancelled();
      return more ? new Object[] {rows.current()} : null;
    } catch (RuntimeException e) {
      throw HostSchema.error(e);
    }
  }

  private @Nullable Object[] values(DataContext outer, Session session) {
    @Nullable Object[] values = new Object[parameters.size()];
    if (values.length > 0) {
      CalciteValues conversion = new CalciteValues(dialect);
      StockParameters bound = new StockParameters(outer);
      for (int i = 0; i < values.length; i++) {
        Object given = bound.get(i, parameters.get(i));
        values[i] =
            given == null ? null : conversion.readParameter(given, parameters.get(i), session);
      }
    }
    return values;
  }

  private record Context(DataContext outer, Execution execution) implements RunContext {
    @Override
    public @Nullable SchemaPlus getRootSchema() {
      return outer.getRootSchema();
    }

    @Override
    public JavaTypeFactory getTypeFactory() {
      return outer.getTypeFactory();
    }

    @Override
    public QueryProvider getQueryProvider() {
      return outer.getQueryProvider();
    }

    @Override
    public @Nullable Object get(String name) {
      return name.startsWith("?")
          ? execution.parameter(Integer.parseInt(name, 1, name.length(), 10))
          : outer.get(name);
    }
  }
}
