package org.patois;

import com.google.common.collect.ImmutableList;
import java.io.Serializable;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.host.RowExpression;

/**
 * An expression that needs no connection. Any number of threads may evaluate it at once. It is
 * serialized as its text and dialect, and compiled again where it arrives.
 */
@API(status = API.Status.STABLE)
public final class CompiledExpression implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Patois dialect;
  private final String text;
  private final ImmutableList<String> inputs;
  private final transient RowExpression compiled;

  CompiledExpression(Patois dialect, String text, List<String> inputs) {
    this.dialect = dialect;
    this.text = text;
    this.inputs = ImmutableList.copyOf(inputs);
    this.compiled = Engine.guarded(() -> new RowExpression(dialect.dialect(), text, inputs));
  }

  /** The value, as the engine's JDBC driver would give it from {@code getObject}. */
  public @Nullable Object evaluate(@Nullable Object... arguments) {
    return evaluateAs(Object.class, arguments);
  }

  /** The value as an object of a class; {@code String} gives the engine's text. */
  public <T> @Nullable T evaluateAs(Class<T> wanted, @Nullable Object... arguments) {
    return Engine.<@Nullable T>guarded(() -> compiled.evaluate(wanted, arguments));
  }

  /** The name of the result's type, as JDBC metadata spells it. */
  public String typeName() {
    return compiled.type().name();
  }

  private Object readResolve() {
    return new CompiledExpression(dialect, text, inputs);
  }

  @Override
  public String toString() {
    return text;
  }
}
