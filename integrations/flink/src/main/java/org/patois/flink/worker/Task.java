package org.patois.flink.worker;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.execution.Execution;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Wire;
import org.patois.session.Session;
import org.patois.storage.Snapshot;

/**
 * A compiled program in one of Flink's tasks, with a session of its own.
 *
 * @param <T> what the program's work is compiled to
 */
final class Task<T> {
  final Frame frame;
  final Wire wire;
  private final Shipment.Compiled<T> compiled;

  Task(Shipment.Compiled<T> compiled, Session session) {
    this.compiled = compiled;
    this.frame = new Execution(session, Evaluator.NO_ROW, Snapshot.EMPTY, null);
    this.wire = new Wire(compiled.dialect(), session, compiled.loader());
  }

  T code() {
    return compiled.code();
  }

  /** The dialect's values for the arguments that Flink gives. */
  @Nullable Object[] read(@Nullable Object[] arguments) {
    List<Carrier> inputs = compiled.program().inputs();
    @Nullable Object[] row = new Object[arguments.length];
    for (int i = 0; i < row.length; i++) {
      Object held = arguments[i];
      row[i] = held == null ? null : inputs.get(i).read(held, wire);
    }
    return row;
  }

  @Nullable Object write(int output, @Nullable Object value) {
    return value == null ? null : compiled.program().outputs().get(output).write(value, wire);
  }
}
